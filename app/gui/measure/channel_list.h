#pragma once

#include <QListWidget>

#include <vector>

namespace evenseat {

/// A device's inputs, to tick. Channels count from 1.
class ChannelList : public QListWidget {
    Q_OBJECT

public:
    /// `pattern` names a channel, as in "Input %1".
    explicit ChannelList(QString pattern);

    /// Does not count as an edit.
    void setChannels(int count, const std::vector<int>& ticked);
    std::vector<int> ticked() const;

private:
    QString pattern_;
};

} // namespace evenseat
