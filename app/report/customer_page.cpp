#include "app/report/customer_page.h"

#include "app/actions/verify_wording.h"
#include "app/report/paper.h"
#include "core/design/design.h"
#include "core/numeric/statistics.h"
#include "core/verify/full_range.h"
#include "plots/base/axis.h"

namespace evenseat {
namespace {

constexpr std::size_t mostCustomerSeats = 6; // more would not fit on the page

class CustomerPage {
    Q_DECLARE_TR_FUNCTIONS(CustomerPage)

public:
    CustomerPage(Paper& paper, const Project& project)
        : paper_(paper), project_(project), cabin_(project.requireMeasurement().cabin),
          settings_(withDefaults(project.settings)), latest_(latestVerification(project)),
          current_(latest_ && !isStale(*latest_, project) ? latest_.get() : nullptr) {}

    void add() {
        addVerdict();
        addCar();
        const RangeComparison sound = beforeAndAfter();
        addCurves(sound);
        addSeats(sound);
    }

private:
    void addVerdict() {
        if (!current_) {
            paper_.heading(tr("This tune is not verified"));
            paper_.paragraph(tr("It has not been measured while playing, so every result after "
                                "tuning is only predicted."));
            if (latest_)
                paper_.warning(VerifyWording::outcome(*latest_, true));
            return;
        }
        const auto decisive = decisiveVerification(project_);
        const bool agrees = decisive->verification.agrees;
        paper_.heading(!agrees               ? tr("This tune did not pass verification")
                       : decisive->simulated ? tr("This tune is verified in simulation only")
                       : decisive->playedOnComputer
                           ? tr("This tune is verified from a computer only")
                           : tr("This tune is verified"));
        paper_.paragraph(VerifyWording::outcome(*decisive, false) + " " +
                         VerifyWording::circumstances(*decisive));
        if (!agrees && !decisive->verification.causes.empty())
            paper_.warning(QString::fromStdString(decisive->verification.causes.front().text));
    }

    void addCar() {
        QStringList speakers;
        for (const Speaker& speaker : cabin_.speakers)
            speakers << QString::fromStdString(cabin_.speakerLabel(speaker.number));
        QStringList seats;
        for (const int seat : designedSeats())
            seats << VerifyWording::seat(cabin_, seat);
        if (const qsizetype count = seats.size(); count > qsizetype(mostCustomerSeats))
            seats = {tr("%1 seats").arg(count)};
        paper_.heading(tr("The car"));
        paper_.table({}, {{tr("Speakers"), speakers.join(", ")},
                          {tr("Tuned for"), seats.join(", ")},
                          {tr("Range"), settings_.range == DesignRange::Full ? tr("Bass to treble")
                                                                             : tr("The bass")}});
    }

    int seatOf(int position) const { return cabin_.positions[cabin_.positionIndex(position)].seat; }

    std::vector<int> seatsOf(const std::vector<int>& positions) const {
        std::vector<int> seats;
        for (const int position : positions)
            if (std::ranges::count(seats, seatOf(position)) == 0)
                seats.push_back(seatOf(position));
        return seats;
    }

    std::vector<int> designedSeats() const {
        return seatsOf(positionRoles(cabin_, settings_).designed);
    }

    /// A verified seat is shown at its verified positions, so that before and after compare.
    std::vector<int> shownPositions() const {
        std::vector<int> positions = current_ ? current_->positions() : std::vector<int>();
        std::erase_if(positions, [&](int position) { return !project_.hasMeasured(position); });
        const std::vector<int> verifiedSeats = seatsOf(positions);
        for (const int position : positionRoles(cabin_, settings_).designed)
            if (std::ranges::count(verifiedSeats, seatOf(position)) == 0)
                positions.push_back(position);
        std::vector<int> seats = seatsOf(positions);
        seats.resize(std::min(seats.size(), mostCustomerSeats));
        std::erase_if(positions, [&](int position) {
            return std::ranges::count(seats, seatOf(position)) == 0;
        });
        return positions;
    }

    std::vector<int> fedInputs() const {
        if (current_)
            return current_->fedInputs;
        return project_.filters->inputs() > 1 ? std::vector{1, 2} : std::vector{1};
    }

    /// Only verified seats have a measured curve.
    RangeComparison beforeAndAfter() const {
        RangeComparison heard{settings_.band};
        if (current_) {
            const Verification& all = current_->verification;
            heard = all.fullRange.value_or(RangeComparison{all.band, all.hz, {}, all.seats});
        } else if (const Band whole = fullRangeOf(*project_.measurement);
                   settings_.range == DesignRange::Full && whole.highHz > heard.band.highHz) {
            heard.band = whole;
        }
        RangeComparison sound = predictOver(heard.band, shownPositions(), *project_.measurement,
                                            project_.requireFilters(), fedInputs());
        for (Comparison& seat : sound.seats) {
            const auto verified = std::ranges::find(heard.seats, seat.seat, &Comparison::seat);
            if (verified == heard.seats.end())
                continue;
            const LevelCurve measured{heard.hz, verified->measuredDb};
            for (const double hz : sound.hz)
                seat.measuredDb.push_back(measured.dbAt(hz));
        }
        return sound;
    }

    static const std::vector<double>& afterDb(const Comparison& seat) {
        return seat.measuredDb.empty() ? seat.predictedDb : seat.measuredDb;
    }

    QString sourceOfAfter(const Comparison& seat) const {
        if (seat.measuredDb.empty())
            return tr("only predicted");
        return current_->simulated ? tr("simulated") : tr("measured");
    }

    std::vector<double> targetDb(const std::vector<double>& hz) const {
        const LevelCurve target = settings_.wholeTarget();
        std::vector<double> levelsDb(hz.size());
        std::ranges::transform(hz, levelsDb.begin(), [&](double at) { return target.dbAt(at); });
        return levelsDb;
    }

    /// The focus seat, unless only others were verified.
    const Comparison& plottedSeat(const RangeComparison& sound) const {
        const std::vector<int> focus = seatsOf(focusPositions(cabin_, settings_));
        return *std::ranges::max_element(sound.seats, {}, [&](const Comparison& seat) {
            return std::pair(!seat.measuredDb.empty(), std::ranges::count(focus, seat.seat));
        });
    }

    void addCurves(const RangeComparison& sound) {
        const Comparison& seat = plottedSeat(sound);
        Extent extent{-5, 5};
        const auto centred = [&](const QString& name, std::vector<double> levelsDb,
                                 Curve::Role role) {
            const double meanDb = mean(levelsDb);
            for (double& levelDb : levelsDb)
                levelDb -= meanDb;
            extent.add(sound.hz, levelsDb, sound.band);
            return Curve{name, sound.hz, std::move(levelsDb), role};
        };
        Curve after =
            centred(tr("After (%1)").arg(sourceOfAfter(seat)), afterDb(seat), Curve::Role::Main);
        after.subject = Curve::Subject::Seat;
        after.number = seat.seat;
        const QString before =
            project_.isSimulated() ? tr("Before (simulated)") : tr("Before (measured)");

        paper_.heading(tr("Before and after: %1").arg(VerifyWording::seat(cabin_, seat.seat)));
        auto& plot = paper_.figure<FrequencyPlot>(tr("Level (dB)"));
        plot.setSmoothable(false); // the curves come smoothed
        plot.setTargetCurve(centred(tr("Target"), targetDb(sound.hz), Curve::Role::Target));
        plot.setCurves({centred(before, seat.beforeDb, Curve::Role::Reference), after});
        plot.setValueRange(roundedDown(std::max(extent.low, -30.0), 5), roundedUp(extent.high, 5));
        plot.setFrequencyRange(sound.band);
        paper_.paragraph(tr("Low notes are on the left. The closer a curve is to the target, the "
                            "more even the sound. Before adds up the speakers' own responses, with "
                            "no crossovers or filters. Both curves are for a signal at %1, are "
                            "smoothed over 1/6 octave, and are drawn at the same mean level.")
                             .arg(VerifyWording::inputs(fedInputs())));
    }

    void addSeats(const RangeComparison& sound) {
        const std::vector<double> aimDb = targetDb(sound.hz);
        const auto distance = [&](std::vector<double> levelsDb) {
            std::ranges::transform(levelsDb, aimDb, levelsDb.begin(), std::minus());
            return tr("%1 dB").arg(standardDeviation(levelsDb), 0, 'f', 1);
        };
        std::vector<QStringList> rows;
        for (const Comparison& seat : sound.seats)
            rows.push_back({VerifyWording::seat(cabin_, seat.seat), distance(seat.beforeDb),
                            distance(afterDb(seat)), sourceOfAfter(seat)});
        paper_.heading(tr("Distance from the target"));
        paper_.paragraph(tr("RMS from %1 to %2 Hz, at the microphone. Less is better.")
                             .arg(qRound(sound.band.lowHz))
                             .arg(qRound(sound.band.highHz)));
        paper_.table({tr("Seat"), tr("Before"), tr("After"), tr("After is")}, rows);
    }

    Paper& paper_;
    const Project& project_;
    const Cabin& cabin_;
    DesignSettings settings_;
    std::shared_ptr<const StoredVerification> latest_;
    const StoredVerification* current_; ///< the latest, unless that is stale
};

} // namespace

void addCustomerPage(Paper& paper, const Project& project) {
    CustomerPage(paper, project).add();
}

} // namespace evenseat
