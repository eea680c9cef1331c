#!/usr/bin/env bash
# How evenseat-board-setup chooses and checks a sound card, writes the settings, and starts the board.
set -euo pipefail
# shellcheck source=tests/scripts/stand_in_pi.sh
source "$(dirname "$0")/stand_in_pi.sh"
settings=pi/etc/evenseat-board.conf

# Usage: expect_settings PORT DEVICE OPTIONS
# A shell reads quoted values as systemd does.
expect_settings() {
    # shellcheck disable=SC2016
    sh -c '. "$0"; printf "%s\n" "$PORT" "$DEVICE" "$OPTIONS"' "./$settings" >values
    expect_file values "$@"
}

new_computer() {
    new_pi ""
    rm -r pi/boot/firmware pi/proc/device-tree
    touch pi/dev/ttyUSB0
}
wired=(--yes --link /dev/ttyUSB0)

say "the list says why a card is no choice"
new_computer
add_card "Mono: USB Audio (hw:3,0)" 4 1
add_card "Held: USB Audio (hw:4,0)" "" 2
write pi/proc/asound/cards " 0 [Headphones     ]: bcm2835_headpho - bcm2835 Headphones" \
    "                      bcm2835 Headphones" " 2 [Eight          ]: USB-Audio - Eight" \
    " 4 [Held           ]: USB-Audio - Held"
mkdir -p pi/proc/asound/card{0/pcm0p,4/pcm0c}
write pi/proc/asound/card4/pcm0p/sub0/status "state: RUNNING" "owner_pid   : 700"
write pi/proc/700/comm pipewire
expect_no_change set_up 0 "Sound cards:
  1  $card
  2  Mono: USB Audio (hw:3,0)
  -  bcm2835 Headphones has no inputs
  -  Held is in use by pipewire
Links" --list

say "a card that will not do changes nothing"
refuse() { expect_no_change set_up 1 "$1" "${wired[@]}" "${@:2}"; }
refuse "has no default"
refuse "has one input" --card 2
refuse "no sound card 3" --card 3
refuse "or it is busy" --card Held
refuse "More than one" --card "USB Audio"
refuse "8 outputs are too few for 9 speakers" --card "eight: usb" --speakers 9
refuse "at 96000 Hz" --card 1 --rate=96000
expect_no_change set_up 1 "No answer came. Give --card" </dev/null
expect_no_change set_up 1 "too few for 12" <<<$'1\n12'
unplug_cards
refuse "No free sound card"
for wrong in --speakers=17 --rate=48k --card= --loud; do set_up 2 "--help" "$wrong"; done
set_up 2 "changes nothing" --check --rate 48000
set_up 1 "not set up" --check

say "questions lead to a running board, which was silent while it was tried"
new_computer
WAITS_FOR_SOUND=1 set_up 0 "ready for a push" <<<$'\n7\n/dev/ttyUSB0'
expect_said "2 inputs and 8 outputs at 48000 Hz"
expect_settings /dev/ttyUSB0 "$card" ""
[[ $(cut -d ' ' -f 2- played) == "0 0 0 0 0 0 0 0" ]] || fail "The card played: $(<played)"
expect_no_change set_up 0 "ready for a push" --yes

say "--check leaves a running board alone, and a failed set-up starts it again"
board=$(<pi/run/pid)
expect_no_change set_up 0 "ok      Sound card: $card, 2 inputs and 8 outputs" --check --speakers 8
[[ $(<pi/run/pid) == "$board" ]] || fail "--check should not restart the board."
set_up 1 "too few" --check --speakers 9
refuse "or it is busy" --card other
systemctl is-active || fail "The board should run again."
systemctl stop
set_up 1 "FAILED  Service: It is not running" --check
expect_said "ok      Sound card"

say "a board that says Ready is not ready without its card or port"
unplug_cards
systemctl start
set_up 1 "FAILED  Sound card: No sound card" --check
echo "evenseat-board: The sound card is playing." >>pi/run/journal
set_up 0 "ok      Sound card" --check
echo "evenseat-board: The sound card has stopped. The board is silent." >>pi/run/journal
echo "evenseat-board: /dev/ttyUSB0 has gone away. The board plays on." >>pi/run/journal
set_up 1 "FAILED  Sound card: The sound card has stopped" --check
expect_said "FAILED  Serial link: /dev/ttyUSB0 has gone away"

say "any characters in a name reach the board"
new_computer
unplug_cards
# shellcheck disable=SC2016
odd='-Ünï "7;1"; it'\''s $HOME `id` \n 100% #1 & *: Audio (hw:1,0)'
add_card "$odd" 6 2
set_up 0 "6 outputs" "${wired[@]}"
expect_settings /dev/ttyUSB0 "$odd" ""
expect_no_change set_up 0 "Trying $odd without" --yes

say "settings written for the first release keep their meaning"
new_computer
released=("# My note" "PORT = /dev/ttyUSB0 " "DEVICE=old" "DEVICE=USB Audio" \
    "OPTIONS=--rate 44100 \\" "--outputs 4" "OTHER='kept'")
write $settings "${released[@]}"
set_up 1 "4 outputs at 44100 Hz" --check
set_up 0 "4 outputs at 48000 Hz" --yes --rate 48000
expect_file $settings "# My note" 'PORT="/dev/ttyUSB0"' 'DEVICE="USB Audio"' 'DEVICE="USB Audio"' \
    'OPTIONS="--rate 48000 --outputs 4"' "OTHER='kept'"
expect_file $settings.backup-1 "${released[@]}"

say "an overlay is named only where it covers the state"
write pi/proc/mounts "/dev/mmcblk0p2 / ext4 ro 0 0" "overlayroot / overlay rw 0 0" \
    "/dev/mmcblk0p3 /var/lib/priv ext4 rw 0 0"
set_up 0 "what you push will be lost" --check
set_up 0 "this set-up will be lost" --yes
echo "/dev/mmcblk0p4 /var/lib/private ext4 rw 0 0" >>pi/proc/mounts
set_up 0 "ok" --check
! grep warning said || fail "The state is on a partition, so there should be no warning."
