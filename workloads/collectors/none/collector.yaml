description: allocates and never collects
rank: 1000
chart: {colour: "#777777", marker: line, dash: dotted}
traits: [never-collects]

keys:
  collector.tlab_size:
  collector.zeroing:
  heap.size: {default: 64GiB}

stress:
  weight: 1
