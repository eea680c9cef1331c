#!/usr/bin/env bash
# How evenseat-board-setup prepares and checks the serial link on each Raspberry Pi.
set -euo pipefail
# shellcheck source=tests/scripts/stand_in_pi.sh
source "$(dirname "$0")/stand_in_pi.sh"
boot=pi/boot/firmware
pi4="Raspberry Pi 4 Model B Rev 1.5" pi5="Raspberry Pi 5 Model B Rev 1.0"
without_console=${kernel_line#* }

# Usage: expect_added LINE...
expect_added() {
    expect_file $boot/config.txt "$(<$boot/config.txt.backup-1)" "" \
        "# Added by evenseat-board-setup" "[all]" "$@"
}

expect_port() { grep -qx "PORT=\"$1\"" pi/etc/evenseat-board.conf || fail "The port should be $1."; }

say "the pins of a Pi 4, only after a yes"
new_pi "$pi4"
expect_no_change set_up 1 "/dev/serial0 does not exist" <<<$'\n\nuart\n'
expect_said "add enable_uart=1 to /boot/firmware/config.txt"
set_up 3 "A reboot is needed" <<<$'\n\n\ny'
expect_port /dev/serial0
expect_added enable_uart=1
expect_file $boot/cmdline.txt "$without_console"
expect_file $boot/cmdline.txt.backup-1 "$kernel_line"
expect_no_change set_up 3 "A reboot is needed" --yes
set_up 3 "A reboot is needed" --check
ln -s ttyS0 pi/dev/serial0
reboot_pi ttyS0
set_up 0 "ok      Serial link: /dev/serial0" --check
expect_no_change set_up 0 "ready for a push" --yes

say "a console or another program on the port"
hold 500 evenseat-board /dev/ttyS0
hold 501 agetty /dev/tty1
set_up 0 "ok      Serial link" --check
hold 502 agetty /dev/ttyS0
set_up 1 "/dev/serial0 is in use by agetty" --check
expect_no_change set_up 1 "in use by agetty" --yes
write pi/proc/consoles "tty1                 -WU (EC p  )    4:1" "ttyS0                -W- (E  p a)    4:64"
set_up 1 "is the system's console" --check

say "the pins of a Pi 5, and then its USB socket"
new_pi "$pi5"
set_up 3 reboot --yes --link uart
expect_port /dev/ttyAMA0
expect_added dtparam=uart0=on
expect_file $boot/cmdline.txt "$without_console"
set_up 3 reboot --yes --link usb --supply-5a
expect_port /dev/ttyGS0
diff <(tail -n 3 $boot/config.txt) - <<<$'[all]\ndtoverlay=dwc2,dr_mode=peripheral\nusb_max_current_enable=1'
[[ -e $boot/config.txt.backup-2 ]] || fail "The first backup should not be replaced."
ln -s ttyAMA10 pi/dev/serial0
reboot_pi ttyGS0 ttyAMA10
expect_no_change set_up 0 "ready for a push" --yes --supply-5a
set_up 0 "debug socket" --yes --link /dev/serial0

say "the USB socket of a Pi 4, against lines that do not apply or that undo it"
new_pi "$pi4"
write $boot/config.txt dtoverlay=dwc2,dr_mode=peripheral dtoverlay=dwc2,dr_mode=host "[pi4]" otg_mode=1 \
    "[pi5]" dtoverlay=dwc2,dr_mode=peripheral "[gpio4=1]" "[pi4]" dtoverlay=dwc2,dr_mode=peripheral
login=pi/etc/systemd/system/getty.target.wants/serial-getty@ttyGS0.service
write $login ""
set_up 3 reboot --yes --link usb
expect_added dtoverlay=dwc2,dr_mode=peripheral otg_mode=0
expect_file pi/etc/modules-load.d/evenseat-board.conf g_serial
expect_file $boot/cmdline.txt "$kernel_line"
[[ ! -e $login ]] || fail "The login console should be off."
expect_no_change set_up 3 reboot --yes

say "a Pi that was set up by hand, from Windows, is left as it is"
new_pi "$pi4"
write $boot/config.txt $'[all]\r' $'dtoverlay=dwc2,dr_mode=peripheral\r'
write pi/etc/modules g_serial
write pi/etc/evenseat-board.conf PORT=/dev/ttyGS0 'DEVICE="USB Audio"' OPTIONS=
reboot_pi ttyGS0
systemctl enable evenseat-board.service
expect_no_change set_up 0 "ready for a push" --yes

say "links that cannot be had"
write $boot/cmdline.txt "$kernel_line modules-load=dwc2,g_ether"
expect_no_change set_up 1 "taken by the gadget g_ether" --yes
expect_no_change set_up 1 "is not a link" --yes --link wifi
expect_no_change set_up 1 "/dev/ttyUSB0 does not exist" --yes --link /dev/ttyUSB0
rm $boot/config.txt
expect_no_change set_up 1 "Mount the boot partition" --yes --link uart
for model in "Raspberry Pi 3 Model B Plus Rev 1.3" "Raspberry Pi Zero 2 W Rev 1.0"; do
    new_pi "$model"
    expect_no_change set_up 1 "cannot be set up on this $model" --yes --link usb
done
