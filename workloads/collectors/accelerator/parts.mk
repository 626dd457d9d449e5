PARTS_OF_accelerator := software regions coloured protected
