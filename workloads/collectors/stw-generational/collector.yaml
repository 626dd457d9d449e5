description: parallel copying nursery with a card table, over mark-sweep; stops the world
rank: 20
chart: {colour: "#0072b2", marker: square}
parts: [software, nursery]

keys:
  collector.card_size:

stress:
  weight: 5
  hurries: chance(20)
