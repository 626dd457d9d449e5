PARTS_OF_shenandoah := software regions
FLAGS_OF_shenandoah := -DCOLLECTOR_HAS_INDIRECTION=1
