description: pauseless, with the load barrier in ordinary instructions on coloured references
rank: 90
chart: {colour: "#aa4499", marker: x, dash: dash-dot}
parts: [software, regions, coloured, healing]

stress:
  weight: 5
