#include "app/gui/push/preset_list.h"

#include "app/gui/widgets/buttons.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"
#include "dsp_target/link/board_text.h"

#include <QGridLayout>
#include <QPushButton>

namespace evenseat {

PresetList::PresetList(Workspace& workspace) {
    setAccessibleName(tr("Presets"));
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setSpacing(2);
    for (int preset = 0; preset < dsp::presetCount; ++preset) {
        auto* button =
            newButton(qPrintable(QString("preset%1").arg(preset + 1)), {}, tr("Play this preset."));
        button->setCheckable(true);
        button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        grid->addWidget(button, preset / 2, preset % 2);
        connect(button, &QPushButton::clicked, this,
                [&workspace, preset] { workspace.board.selectPreset(preset); });
        workspace.watch(this, [&workspace, preset, button] {
            const std::optional<BoardState>& state = workspace.board.state();
            const bool empty = !state || state->status.presets[preset].empty();
            QString text =
                button->fontMetrics().elidedText(label(workspace, preset), Qt::ElideMiddle, 140);
            button->setText(text.replace("&", "&&"));
            button->setChecked(!empty && state->status.activePreset == preset);
            setReadiness(button, empty ? Readiness(tr("Nothing has been pushed to this preset."))
                                       : Readiness::toAskBoard(workspace));
        });
    }
}

QString PresetList::label(const Workspace& workspace, int preset) {
    const std::optional<BoardState>& state = workspace.board.state();
    const dsp::PresetSummary held = state ? state->status.presets[preset] : dsp::PresetSummary{};
    return tr("%1: %2").arg(preset + 1).arg(held.empty() ? tr("empty") : toText(held.name));
}

} // namespace evenseat
