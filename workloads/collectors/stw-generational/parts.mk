PARTS_OF_stw-generational := software
