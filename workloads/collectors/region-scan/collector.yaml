description: region, with evacuation by linear scan and a separate update of references
rank: 40
chart: {colour: "#44aa99", marker: square, hollow: true, dash: dashed}
parts: [software, regions]

stress:
  weight: 5
