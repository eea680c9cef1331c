#include "app/gui/push/mode_switch.h"

#include "app/gui/widgets/buttons.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"

#include <QHBoxLayout>
#include <QPushButton>

namespace evenseat {

ModeSwitch::ModeSwitch(Workspace& workspace) {
    setAccessibleName(tr("Board mode"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    row->setSpacing(2);

    const auto add = [&](dsp::BoardMode mode, QPushButton* button) {
        button->setCheckable(true);
        row->addWidget(button);
        connect(button, &QPushButton::clicked, this,
                [&workspace, mode] { workspace.board.setMode(mode); });
        workspace.watch(this, [&workspace, mode, button] {
            const std::optional<BoardState>& state = workspace.board.state();
            button->setChecked(state && state->status.mode == mode);
            setReadiness(button, Readiness::toSetMode(workspace, mode));
        });
    };
    add(dsp::BoardMode::Enabled,
        newButton("enable", tr("Enable"), tr("Play through the board's filters.")));
    add(dsp::BoardMode::Bypassed,
        newButton("bypass", tr("Bypass"), tr("Play without the filters, to hear the difference.")));
    add(dsp::BoardMode::Muted,
        newButton("mute", tr("Mute"), tr("Silence all of the board's outputs.")));
}

} // namespace evenseat
