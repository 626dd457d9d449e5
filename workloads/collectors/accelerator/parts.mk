PARTS_OF_accelerator := software regions coloured protected
FLAGS_OF_accelerator := -DCOLLECTOR_HAS_COLOURS=1
