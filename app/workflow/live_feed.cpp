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

BoardControl::Request LiveFeed::requestFor(const Shared& wanted, Delivery delivery) {
    BoardControl::Request request = [feed = *this, wanted, delivery](const QString& port,
                                                                     const Progress& progress) {
        BoardLink board(port);
        const dsp::BoardStatus status = board.status();
        const dsp::FilterSet filters = wanted->filters.view();
        const dsp::FilterSet lastSent = feed.lastSent_->filters.view();
        if (!feed.ownsPreset(status))
            return BoardState{board.info(), status};
        if (status.stored().digest == wanted->digest)
            return BoardState{board.info(), board.endTrial()};
        if (delivery == Delivery::Trial)
            return BoardState{board.info(),
                              board.tryOut(filters, feed.preset_, lastSent, progress)};
        return BoardState{board.info(),
                          board.push(filters, toText(status.stored().name), progress, feed.preset_,
                                     dsp::CrossoverRemoval::Refused, lastSent)};
    };
    lastSent_ = wanted;
    return request;
}

BoardControl::Request LiveFeed::playRequest() {
    return requestFor(heard_, Delivery::Trial);
}

BoardControl::Request LiveFeed::storeRequest() {
    BoardControl::Request request = requestFor(design_, Delivery::Store);
    storedDigests_.insert(design_->digest);
    return request;
}

} // namespace evenseat
