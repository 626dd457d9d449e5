PARTS_OF_zgc := software regions coloured healing
