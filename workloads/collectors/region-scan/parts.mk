PARTS_OF_region-scan := software regions
