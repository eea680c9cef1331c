#include "core/score/assessment.h"

#include "core/base/error.h"

namespace evenseat {
namespace {

template <typename Predict>
Assessment assessWith(const BassResponses& bass, const DesignSettings& settings,
                      Predict predictFor) {
    const PositionRoles roles = positionRoles(bass.cabin, settings);
    Assessment assessment{predictFor(subset(bass, settings.speakers, roles.designed))};
    const auto addWorseSeats = [&](const Prediction& prediction, bool atCheckingPositions) {
        for (const SeatPrediction& seat : prediction.seats)
            if (seat.deviationAfterDb > seat.deviationBeforeDb + worseByDb)
                assessment.worseSeats.push_back({seat.seat, atCheckingPositions,
                                                 seat.deviationBeforeDb, seat.deviationAfterDb});
    };
    addWorseSeats(assessment.designed, false);
    if (!roles.checked.empty()) {
        assessment.checked = predictFor(subset(bass, settings.speakers, roles.checked));
        addWorseSeats(*assessment.checked, true);
    }
    return assessment;
}

} // namespace

Assessment assess(const BassResponses& bass, const Filters& filters,
                  const DesignSettings& settings) {
    return assessWith(bass, settings, [&](const BassResponses& part) {
        return predict(part, filters, settings.band, settings.target);
    });
}

Assessment assessUnequalized(const BassResponses& bass, const DesignSettings& settings) {
    return assessWith(bass, settings, [&](const BassResponses& part) {
        return predictUnequalized(part, settings.band, settings.target);
    });
}

std::string warningText(const WorseSeat& worse, const Cabin& cabin) {
    return cabin.seatLabel(worse.seat) + " is worse than with no filters" +
           (worse.atCheckingPositions ? " at its checking positions" : "") +
           ": its deviation rises from " + numberText(worse.deviationBeforeDb) + " to " +
           numberText(worse.deviationAfterDb) + " dB.";
}

} // namespace evenseat
