#pragma once

#include "core/base/progress.h"
#include "dsp_target/protocol/messages.h"
#include "dsp_target/protocol/pass_band.h"

#include <QString>

#include <memory>
#include <optional>
#include <vector>

namespace evenseat {

class BoardSession;
class Transport;

/// Filters as read back from a board.
struct StoredFilters {
    dsp::FilterLayout layout;
    std::vector<float> taps;
    std::vector<dsp::ChannelLayout> channels = {};
    std::vector<dsp::Biquad> biquads = {};

    dsp::FilterSet view() const { return {layout, taps, channels, biquads}; }
};

/// Throws an Error, with the numbers, unless the board has the rate and room for these filters.
void requirePlayable(const dsp::FilterSet& filters, const dsp::BoardInfo& board);

/// The host's end of the serial link. It holds the port for as long as it lives.
///
/// Every call blocks, resends lost requests, and throws an Error if it fails. It works on any Qt
/// thread, with or without an event loop, but must be made, used and destroyed on the same one.
///
///     BoardLink board(path);
///     board.push(fitToBoard(filters, board.info().rateHz).view(), "Front seats", progress);
class BoardLink {
public:
    /// Opens the port and performs the handshake.
    explicit BoardLink(const QString& portPath);
    /// For a board behind something other than a serial port.
    explicit BoardLink(std::unique_ptr<Transport> transport);
    ~BoardLink();

    const dsp::BoardInfo& info() const;
    dsp::BoardStatus status();

    /// This call and the next two return the new status. The board keeps changes across restarts.
    dsp::BoardStatus setMode(dsp::BoardMode mode);
    /// Presets count from 0. Unless `removal` allows it, this call and the next refuse filters that
    /// lack a crossover which the board is playing.
    dsp::BoardStatus selectPreset(int preset,
                                  dsp::CrossoverRemoval removal = dsp::CrossoverRemoval::Refused);

    /// Stores the filters in `preset`, by default the active one, and plays them. That ends a
    /// bypass, but a board that was told to mute stays muted. Cancelling keeps the old filters.
    /// Given `lastSent`, a board that plays trials is sent only what differs from it. If the board
    /// turns out to hold something else, it is sent everything.
    dsp::BoardStatus push(const dsp::FilterSet& filters, const QString& name,
                          const Progress& progress = {}, std::optional<int> preset = {},
                          dsp::CrossoverRemoval removal = dsp::CrossoverRemoval::Refused,
                          const std::optional<dsp::FilterSet>& lastSent = {});

    /// Plays the filters in place of `preset`, which must be the active one, with the checks and
    /// the fade of a push. Nothing is stored, the mode stays, and no crossover may be removed. The
    /// board goes back to the preset unless the trial is renewed within dsp::trialLeaseMs.
    dsp::BoardStatus tryOut(const dsp::FilterSet& filters, int preset,
                            const std::optional<dsp::FilterSet>& lastSent = {},
                            const Progress& progress = {});
    /// These two do nothing if there is no trial.
    void renewTrial();
    dsp::BoardStatus endTrial();

    /// Passes samples through the active preset's filters, even on a muted or bypassed board. They
    /// reach no speaker; the music fades out, and comes back a second after the last block.
    dsp::TestResponse test(const dsp::TestBlock& block);
    /// The active preset's filters, checked against their digest.
    StoredFilters readFilters(const Progress& progress = {});

    /// The protective biquads of one output of the active preset. Outputs count from 0.
    std::vector<dsp::Biquad> readCrossover(int output);

    /// Routes are not stored. Use BoardRoute, which makes these calls in time and in order. A board
    /// that plays channels keeps each output within `bands`, or else behind its stored crossover.
    void beginRoute(const dsp::Route& route, const std::optional<dsp::PassBands>& bands = {});
    dsp::RouteState renewRoute();
    void endRoute();

private:
    std::unique_ptr<BoardSession> session_;
};

} // namespace evenseat
