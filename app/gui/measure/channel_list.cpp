#include "app/gui/measure/channel_list.h"

namespace evenseat {

ChannelList::ChannelList(QString pattern) : pattern_(std::move(pattern)) {
    setSelectionMode(NoSelection);
    setSpacing(1);
    setFlow(LeftToRight);
    setWrapping(true);
    setResizeMode(Adjust);
    setFixedHeight(3 * fontMetrics().height() + 20);
}

void ChannelList::setChannels(int count, const std::vector<int>& ticked) {
    const QSignalBlocker quiet(this);
    while (this->count() > count)
        delete item(count);
    while (this->count() < count)
        addItem(pattern_.arg(this->count() + 1));
    for (int row = 0; row < count; ++row)
        item(row)->setCheckState(std::ranges::count(ticked, row + 1) > 0 ? Qt::Checked
                                                                         : Qt::Unchecked);
}

std::vector<int> ChannelList::ticked() const {
    std::vector<int> channels;
    for (int row = 0; row < count(); ++row)
        if (item(row)->checkState() == Qt::Checked)
            channels.push_back(row + 1);
    return channels;
}

} // namespace evenseat
