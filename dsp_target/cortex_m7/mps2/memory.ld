MEMORY
{
    CODE (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    /* The board has 4 MB here. The firmware keeps to what a microcontroller has. */
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 512K
    /* The board has no flash memory for presets, so its PSRAM stands in. */
    PRESETS (rw) : ORIGIN = 0x60000000, LENGTH = 512K
}

INCLUDE sections.ld

SECTIONS
{
    .presets (NOLOAD) : { *(.presets) } > PRESETS
}
