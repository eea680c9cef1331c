#include "app/gui/measure/channel_list.h"

namespace evenseat {

ChannelList::ChannelList(QString pattern) : pattern_(std::move(pattern)) {
    setSelectionMode(NoSelection);
    setSpacing(1);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
}

void ChannelList::setChannels(int count, int ticked) {
    clear();
    for (int channel = 1; channel <= count; ++channel) {
        auto* item = new QListWidgetItem(pattern_.arg(channel));
        item->setCheckState(channel <= ticked ? Qt::Checked : Qt::Unchecked);
        addItem(item);
    }
}

std::vector<int> ChannelList::ticked() const {
    std::vector<int> channels;
    for (int row = 0; row < count(); ++row)
        if (item(row)->checkState() == Qt::Checked)
            channels.push_back(row + 1);
    return channels;
}

} // namespace evenseat
