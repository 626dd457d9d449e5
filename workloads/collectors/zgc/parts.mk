PARTS_OF_zgc := software regions coloured healing
FLAGS_OF_zgc := -DCOLLECTOR_HAS_COLOURS=1
