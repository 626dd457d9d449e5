PARTS_OF_pauseless := software regions coloured healing protected
