#include "app/gui/push/port_question.h"

#include "app/gui/widgets/tone_label.h"
#include "dsp_target/link/ports.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QListWidget>
#include <QPushButton>
#include <QVBoxLayout>

#include <algorithm>

namespace evenseat {

QStringList PortQuestion::ask(const QString& typedPort, QWidget* parent) {
    std::vector<PortInfo> ports = listPorts();
    if (!typedPort.isEmpty() && std::ranges::count(ports, typedPort, &PortInfo::path) == 0)
        ports.push_back({typedPort, {}});

    QDialog dialog(parent);
    dialog.setObjectName("portQuestion");
    dialog.setWindowTitle(tr("Find the board"));
    auto* list = new QListWidget;
    list->setObjectName("allowedPorts");
    list->setAccessibleName(tr("Ports to try"));
    for (const PortInfo& port : ports)
        (new QListWidgetItem(port.path + "  " + port.description, list))
            ->setCheckState(Qt::Unchecked);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* search = buttons->addButton(tr("Try these ports"), QDialogButtonBox::AcceptRole);
    search->setObjectName("tryPorts");
    search->setEnabled(false);

    auto* column = new QVBoxLayout(&dialog);
    column->addWidget(new ToneLabel(tr("Tick the ports that may be greeted. A greeting could upset "
                                       "another kind of device, so no other port is opened.")));
    column->addWidget(list);
    column->addWidget(buttons);

    QStringList ticked;
    QObject::connect(list, &QListWidget::itemChanged, &dialog, [&] {
        ticked.clear();
        for (int row = 0; row < list->count(); ++row)
            if (list->item(row)->checkState() == Qt::Checked)
                ticked << ports[row].path;
        search->setEnabled(!ticked.isEmpty());
    });
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return dialog.exec() == QDialog::Accepted ? ticked : QStringList();
}

} // namespace evenseat
