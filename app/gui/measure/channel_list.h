#pragma once

#include <QListWidget>

#include <vector>

namespace evenseat {

/// A device's outputs or inputs, to tick.
class ChannelList : public QListWidget {
    Q_OBJECT

public:
    /// `pattern` names a channel, as in "Output %1".
    explicit ChannelList(QString pattern);

    /// Ticks the first `ticked` of them.
    void setChannels(int count, int ticked);

    /// Counting from 1.
    std::vector<int> ticked() const;

private:
    QString pattern_;
};

} // namespace evenseat
