description: pauseless, with marking, relocation and healing done by a device
rank: 100
chart: {colour: "#cc79a7", marker: star}
parts: [software, regions, coloured, protected]
traits: [accelerator]

keys:
  collector.threads: {default: 1}
  collector.poll_cycles:

stress:
  weight: 10
