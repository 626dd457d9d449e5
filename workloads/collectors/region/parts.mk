PARTS_OF_region := software regions
