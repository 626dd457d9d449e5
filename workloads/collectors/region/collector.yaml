description: regions; marks, then evacuates the emptiest in a second trace; stops the world
rank: 30
chart: {colour: "#56b4e9", marker: triangle, hollow: true, dash: dotted}
parts: [software, regions]

stress:
  weight: 5
