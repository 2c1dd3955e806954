"""Numbers as table cells, reduced series and exports. Nothing here does arithmetic on strides."""
