PARTS_OF_region-satb := software regions
