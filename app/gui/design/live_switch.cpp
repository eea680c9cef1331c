#include "app/gui/design/live_switch.h"

#include "app/gui/push/push_page.h"
#include "app/gui/results/notice.h"
#include "app/gui/widgets/buttons.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"

#include <QPushButton>

namespace evenseat {

QWidget* newLiveSwitch(Workspace& workspace) {
    QPushButton* button = newButton(
        "live", {},
        LiveControl::tr("Plays each edit on the board as you make it, and solo and mute too. It "
                        "replaces the preset that is playing."));
    button->setCheckable(true);
    QObject::connect(button, &QPushButton::clicked, button, [&workspace, button](bool on) {
        if (!on)
            return workspace.live.stop();
        if (workspace.live.needsPush())
            confirmAndPush(workspace, button);
        workspace.live.start();
    });
    workspace.watch(button, [&live = workspace.live, button] {
        button->setChecked(live.isOn());
        button->setText(live.isOn() ? LiveControl::tr("Live: on") : LiveControl::tr("Live: off"));
        setReadiness(button, live.isOn() ? Readiness() : live.toStart());
    });
    return button;
}

QWidget* newLiveNotice(Workspace& workspace) {
    auto* notice = new Notice(Notice::Tone::Warning);
    notice->setObjectName("liveMessage");
    workspace.watch(notice,
                    [&live = workspace.live, notice] { notice->setMessage(live.message()); });
    return notice;
}

} // namespace evenseat
