PARTS_OF_pauseless := software regions coloured healing protected
FLAGS_OF_pauseless := -DCOLLECTOR_HAS_COLOURS=1
