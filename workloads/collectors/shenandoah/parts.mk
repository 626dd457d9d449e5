PARTS_OF_shenandoah := software regions
