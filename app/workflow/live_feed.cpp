#include "app/workflow/live_feed.h"

#include "dsp_target/link/board_link.h"
#include "dsp_target/link/board_text.h"

namespace evenseat {

DigestedFilters::DigestedFilters(BoardFilters fitted)
    : filters(std::move(fitted)), digest(dsp::digestOf(filters.view())) {}

LiveFeed::LiveFeed(const Shared& design, const dsp::BoardStatus& status)
    : preset_(status.activePreset), storedDigests_{status.stored().digest}, design_(design),
      edited_(design), heard_(design), lastSent_(design) {}

void LiveFeed::playDesign(const Shared& design) {
    design_ = design;
    playPreview(design);
}

void LiveFeed::playPreview(const Shared& preview) {
    edited_ = preview;
    applySilence();
}

void LiveFeed::silence(const std::set<int>& speakers) {
    silent_ = speakers;
    applySilence();
}

void LiveFeed::applySilence() {
    heard_ = edited_;
    if (silent_.empty())
        return;
    BoardFilters filters = edited_->filters;
    filters.channels.resize(filters.layout.outputs);
    for (const int speaker : silent_)
        if (speaker <= filters.layout.outputs)
            filters.channels[speaker - 1].gain = 0;
    heard_ = std::make_shared<const DigestedFilters>(std::move(filters));
}

bool LiveFeed::ownsPreset(const dsp::BoardStatus& status) const {
    return status.activePreset == preset_ && storedDigests_.contains(status.stored().digest);
}

bool LiveFeed::isPlaying(const dsp::BoardStatus& status) const {
    return status.playing().digest == heard_->digest;
}

bool LiveFeed::canStore(const dsp::BoardStatus& status) const {
    // Storing would end a bypass.
    return heard_->digest == design_->digest && status.stored().digest != design_->digest &&
           status.mode != dsp::BoardMode::Bypassed;
}

BoardControl::Request LiveFeed::playRequest() {
    BoardControl::Request request = [feed = *this](const QString& port, const Progress& progress) {
        BoardLink board(port);
        dsp::BoardStatus status = board.status();
        if (feed.ownsPreset(status))
            status = status.stored().digest == feed.heard_->digest
                         ? board.endTrial()
                         : board.tryOut(feed.heard_->filters.view(), feed.preset_,
                                        feed.lastSent_->filters.view(), progress);
        return BoardState{board.info(), status};
    };
    lastSent_ = heard_;
    return request;
}

BoardControl::Request LiveFeed::storeRequest() {
    BoardControl::Request request = [feed = *this](const QString& port, const Progress& progress) {
        BoardLink board(port);
        dsp::BoardStatus status = board.status();
        if (feed.ownsPreset(status))
            status = status.stored().digest == feed.design_->digest
                         ? board.endTrial()
                         : board.push(feed.design_->filters.view(), toText(status.stored().name),
                                      progress, feed.preset_, dsp::CrossoverRemoval::Refused,
                                      feed.lastSent_->filters.view());
        return BoardState{board.info(), status};
    };
    storedDigests_.insert(design_->digest);
    lastSent_ = design_;
    return request;
}

} // namespace evenseat
