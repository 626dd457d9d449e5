description: region-scan, with concurrent marking by snapshot
rank: 50
chart: {colour: "#999933", marker: diamond, hollow: true, dash: dash-dot}
parts: [software, regions]
traits: [concurrent-marking, snapshot]

keys:
  collector.occupancy_trigger:

stress:
  weight: 5
