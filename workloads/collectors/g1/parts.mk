PARTS_OF_g1 := software regions
