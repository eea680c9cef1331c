#pragma once

#include "app/workflow/board_control.h"
#include "core/playback/board_filters.h"

#include <set>

namespace evenseat {

/// Filters for one board, with the digest that it will report for them.
struct DigestedFilters {
    explicit DigestedFilters(BoardFilters fitted);

    BoardFilters filters;
    std::uint64_t digest;
};

/// Brings one preset of a board into step with what Live wants it to play. It keeps no queue: each
/// request follows from the newest wish and the board's last status. All is played as a trial, and
/// only a finished design with no speaker silenced is ever stored.
class LiveFeed {
public:
    using Shared = std::shared_ptr<const DigestedFilters>;

    /// `status` must show the board playing `design`.
    LiveFeed(const Shared& design, const dsp::BoardStatus& status);

    void playDesign(const Shared& design);
    void playPreview(const Shared& preview);
    /// Speakers count from 1.
    void silence(const std::set<int>& speakers);

    /// False once another preset plays, or something else has been stored in this one.
    bool ownsPreset(const dsp::BoardStatus& status) const;
    bool isPlaying(const dsp::BoardStatus& status) const;
    /// Whether the finished design is all that is heard, and is not stored yet.
    bool canStore(const dsp::BoardStatus& status) const;

    // Each request does nothing unless the board still answers ownsPreset().

    BoardControl::Request playRequest();
    /// Leaves the board with the last finished design, stored, and without a trial.
    BoardControl::Request storeRequest();

private:
    enum class Delivery { Trial, Store };

    void applySilence();
    BoardControl::Request requestFor(const Shared& wanted, Delivery delivery);

    int preset_;
    /// Several, since a request that was cancelled may have stored its own.
    std::set<std::uint64_t> storedDigests_;
    Shared design_;
    Shared edited_;
    std::set<int> silent_;
    Shared heard_; ///< edited_, without the silent speakers
    Shared lastSent_;
};

} // namespace evenseat
