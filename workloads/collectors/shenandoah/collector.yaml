description: region-satb, with concurrent evacuation and update through the Brooks word
rank: 70
chart: {colour: "#e69f00", marker: diamond, dash: dashed}
parts: [software, regions]
traits: [concurrent-marking, concurrent-copying, snapshot]

keys:
  collector.occupancy_trigger: {default: 20}

stress:
  weight: 10
  extra_bytes: 8 # the Brooks word
