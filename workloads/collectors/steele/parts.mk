PARTS_OF_steele := software
