description: "Azul's: concurrent mark, relocate and remap behind a read-barrier instruction"
rank: 80
chart: {colour: "#332288", marker: circle, hollow: true, dash: dashed}
parts: [software, regions, coloured, healing, protected]
traits: [traps]

stress:
  weight: 10
