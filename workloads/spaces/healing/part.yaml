# It has no keys or traits beyond those of `coloured`.
