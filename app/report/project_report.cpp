#include "app/report/project_report.h"

#include "app/actions/design.h"
#include "app/actions/take_wording.h"
#include "app/actions/verify_wording.h"
#include "app/formats/export/channel_sheet.h"
#include "app/project/tunes.h"
#include "app/report/customer_page.h"
#include "app/report/paper.h"
#include "core/analysis/analysis.h"
#include "core/analysis/peak_warnings.h"
#include "core/base/error.h"
#include "core/design/design.h"
#include "core/score/assessment.h"
#include "measurement/take_report.h"
#include "plots/charts/car_plot.h"
#include "plots/charts/condition_plot.h"
#include "plots/charts/filter_gain_plot.h"
#include "plots/charts/target_plot.h"

#include <QCoreApplication>
#include <QDate>

namespace evenseat {

namespace {

QString text(std::string_view utf8) {
    return QString::fromUtf8(utf8.data(), qsizetype(utf8.size()));
}

QString amount(double value, int decimals, const QString& unit) {
    const double step = std::pow(10.0, -decimals);
    return QString::number(std::abs(value) < step / 2 ? 0 : value, 'f', decimals) + " " + unit;
}

QString listed(const std::vector<int>& numbers) {
    QStringList words;
    for (const int number : numbers)
        words << QString::number(number);
    return words.join(", ");
}

class ProjectReport {
    Q_DECLARE_TR_FUNCTIONS(ProjectReport)

public:
    explicit ProjectReport(const Project& project)
        : project_(project), measurement_(project.requireMeasurement()),
          filters_(project.requireFilters()), cabin_(measurement_.cabin),
          settings_(withDefaults(project.settings)), bass_(prepareBass(measurement_)),
          assessment_(assess(bass_, filters_, settings_, &measurement_)) {}

    QByteArray pdf(const QString& title) {
        paper_.title(hasNamedTunes(project_) ? tr("%1: %2").arg(title, tuneName(project_.tune))
                                             : title);
        addOrigin();
        addCustomerPage(paper_, project_);
        if (!filters_.processor.empty() || settings_.range == DesignRange::Full)
            addSheet();
        addSummary();
        for (const std::string& warning : peakWarnings(measurement_))
            paper_.paragraph(text(warning));
        addSetup();
        addTakes();
        addVerifications();
        if (assessment_.car)
            addCar(*assessment_.car);
        addChoices();
        addPicks();
        addPrediction(tr("Predicted at the positions designed for"), assessment_.designed,
                      assessment_.expected.score);
        if (assessment_.checked)
            addPrediction(tr("Predicted at the checking positions, which the design never saw"),
                          *assessment_.checked);
        addFilters();
        return paper_.pdf(title, project_.isSimulated()
                                     ? tr("EvenSeat: results in a simulated cabin")
                                     : tr("EvenSeat"));
    }

private:
    void addOrigin() {
        const std::optional<int> preset = project_.tune.preset;
        paper_.paragraph(
            (preset ? tr("This tune is for preset %1. ").arg(*preset + 1) : QString()) +
            tr("Made by EvenSeat %1 on %2.")
                .arg(QCoreApplication::applicationVersion(),
                     QDate::currentDate().toString(Qt::ISODate)));
        if (project_.isSimulated())
            paper_.warning(tr("Simulated: these responses come from a model, not from a car."));
    }

    void addSummary() {
        paper_.chapter(tr("Details"));
        const Expectation& expected = assessment_.expected;
        QStringList sentences{
            tr("The bass's deviation from the target goes from %1 to an expected %2. At the "
               "microphone it is %3.")
                .arg(amount(assessment_.designed.before.deviationDb, 2, "dB"),
                     amount(expected.score.deviationDb, 2, "dB"),
                     amount(assessment_.designed.after.deviationDb, 2, "dB")),
            text(basisText(expected)), text(morePositionsText(expected, cabin_)),
            tr("Apart from any verifications, all results with filters from here on are predicted "
               "from the responses.")};
        sentences.removeAll(QString());
        paper_.paragraph(sentences.join(' '));
        for (const WorseSeat& worse : assessment_.worseSeats)
            paper_.warning(text(warningText(worse, cabin_)));
        for (const std::string& warning : assessment_.warnings)
            paper_.warning(text(warning));
        for (const std::string& flaw : assessment_.flaws)
            paper_.warning(text(flaw));
    }

    void addSetup() {
        const auto range = [](Band band) {
            return tr("%1 to %2 Hz").arg(band.lowHz).arg(band.highHz);
        };
        const QString origin = project_.isSimulated()                    ? tr("Simulated")
                               : measurement_.origin == Origin::Measured ? tr("Measured")
                                                                         : tr("Imported");
        QStringList speakers;
        for (const OutputPrediction& output : assessment_.designed.outputs)
            speakers << text(cabin_.speakerLabel(output.speaker));
        const PositionRoles roles = positionRoles(cabin_, settings_);
        paper_.heading(tr("Set-up"));
        paper_.table(
            {},
            {{tr("Responses"), tr("%1, at %2 Hz").arg(origin).arg(measurement_.rateHz)},
             {tr("Speakers"), speakers.join(", ")},
             {tr("Positions designed for"), listed(roles.designed)},
             {tr("Checking positions"), roles.checked.empty() ? tr("None") : listed(roles.checked)},
             {tr("Method"), text(designMethod(settings_.method).title)},
             {tr("Band"), range(settings_.band)},
             {tr("Target"),
              settings_.wholeTarget().empty() ? tr("Flat") : tr("Shaped, as plotted")},
             {tr("Boost limit"), amount(settings_.maxBoostDb.value_or(0), 1, "dB")},
             {tr("Latency, before the channels' delays"),
              amount(1000 * filters_.latencyS(), 1, "ms")},
             {tr("Shared attenuation"), amount(-gainToDb(filters_.gain), 1, "dB")}});
    }

    void addTakes() {
        paper_.heading(tr("Takes"));
        std::vector<QStringList> rows;
        for (const FinishedTake& take : project_.finishedTakes())
            rows.push_back({listed(take.positions), TakeWording::verdict(take.report->verdict),
                            TakeWording::findings(*take.report)});
        if (rows.empty())
            paper_.paragraph(tr("The project holds no verdicts on these responses."));
        else
            paper_.table({tr("Positions"), tr("Verdict"), tr("Findings")}, rows);
    }

    void addVerifications() {
        std::vector<QStringList> rows;
        for (const auto& stored : verificationsOf(project_))
            rows.push_back({VerifyWording::circumstances(*stored),
                            VerifyWording::outcome(*stored, isStale(*stored, project_))});
        if (rows.empty())
            return;
        paper_.heading(tr("Verifications"));
        paper_.table({}, rows);
    }

    static QStringList carCells(const CarFigure& figure, const std::vector<CarScore>& scores) {
        QStringList cells;
        for (const CarScore& score : scores) {
            const std::optional<double> value = score.*figure.value;
            cells << (value ? amount(*value, figure.decimals, figure.unit) : tr("n/a"));
        }
        return cells;
    }

    void addCar(const CarPrediction& car) {
        paper_.chapter(tr("The whole car"));
        paper_.paragraph(tr("Predicted at the focus seat, from position %1. The left speakers are "
                            "first, and then the right ones.")
                             .arg(listed(focusPositions(cabin_, settings_))));
        for (const CarPlot::View view : {CarPlot::View::Left, CarPlot::View::Right})
            paper_.figure<CarPlot>().showCar(car, cabin_, view);

        std::vector<QStringList> scores;
        for (const CarFigure& figure : carFigures)
            scores.push_back(QStringList{figure.title}
                             << carCells(figure, {car.before, car.expected, car.after})
                             << figure.explanation);
        paper_.table(
            {tr("Score"), tr("Before"), tr("Expected"), tr("At the microphone"), tr("Meaning")},
            scores);

        std::vector<QStringList> junctions;
        for (const JunctionScore& junction : car.junctions)
            junctions.push_back(
                {text(junctionLabel(junction, cabin_)), amount(junction.hz(), 0, "Hz"),
                 amount(junction.lossBeforeDb, 1, "dB"), amount(junction.lossAfterDb, 1, "dB")});
        if (!junctions.empty()) {
            paper_.paragraph(junctionExplanation);
            paper_.table({tr("Crossover"), tr("Near"), tr("Before"), tr("Predicted")}, junctions);
        }
        addCarSeats(car.seats);
    }

    void addCarSeats(const std::vector<CarSeatScore>& seats) {
        QStringList headings{tr("Seat")};
        std::vector<QStringList> rows;
        for (const CarSeatScore& seat : seats) {
            const QString name = text(cabin_.seatLabel(seat.seat));
            rows.push_back({seat.atCheckingPositions ? tr("Check: %1").arg(name) : name});
        }
        for (const CarFigure& figure : carFigures) {
            if (!figure.differsBySeat)
                continue;
            headings << tr("%1 before").arg(figure.title) << tr("Predicted");
            for (std::size_t row = 0; row < rows.size(); ++row)
                rows[row] << carCells(figure, {seats[row].before, seats[row].after});
        }
        if (rows.size() > 1)
            paper_.table(headings, rows);
    }

    void addChoices() {
        if (!filters_.choices.empty())
            paper_.heading(tr("Choices, with their reasons"));
        for (const DesignChoice& choice : filters_.choices) {
            if (choice.doubtful)
                paper_.warning(tr("Doubtful: %1").arg(text(choice.text)));
            else
                paper_.paragraph(text(choice.text));
        }
    }

    void addPicks() {
        paper_.chapter(tr("Condition and picks"));
        try {
            addAnalysis(Analysis(bass_, settings_));
        } catch (const Error& error) { // filters can exist where the matrix has no inverse
            paper_.paragraph(text(error.what()));
        }
        if (picksTakeEffect(settings_))
            addPickEffects();
        else
            paper_.paragraph(settings_.picksHz.empty() ? tr("No frequencies were picked.")
                                                       : text(ignoredPicksText(settings_)));
    }

    void addPickEffects() {
        try {
            const PickEffects effects = pickEffectsOf(project_, bass_);
            std::vector<QStringList> rows;
            for (const PickEffect& pick : effects.picks)
                rows.push_back({amount(pick.hz, 1, "Hz"), amount(pick.errorWithoutDb, 2, "dB"),
                                amount(pick.errorWithDb, 2, "dB")});
            paper_.paragraph(tr("The level's RMS error within 1/24 octave of each pick, at the "
                                "microphone. %1")
                                 .arg(text(costText(effects))));
            paper_.table({tr("Pick"), tr("Without picks"), tr("With picks")}, rows);
        } catch (const Error& error) {
            paper_.paragraph(tr("Without picks the design fails. %1").arg(text(error.what())));
        }
    }

    void addAnalysis(const Analysis& analysis) {
        paper_.paragraph(tr("Where the condition number peaks, some pattern of levels and phases "
                            "at the seats is hard for the speakers to produce."));
        auto& plot = paper_.figure<ConditionPlot>();
        plot.setCondition(analysis.curve(), settings_.band);
        plot.setPicks(settings_.picksHz);
        for (const std::string& note : analysis.notes())
            paper_.paragraph(text(note));
        if (settings_.picksHz.empty() || pickUseOf(settings_) != PickUse::Constrained)
            return;
        std::vector<QStringList> rows;
        for (const PickOutcome& pick : analysis.withPicks(settings_.picksHz).picks)
            rows.push_back({amount(pick.hz, 1, "Hz"), QString::number(pick.condition, 'f', 1),
                            amount(pick.driveSavedDb, 1, "dB"), pick.met ? tr("Yes") : tr("No")});
        paper_.table({tr("Pick"), tr("Condition number"), tr("Drive saved"), tr("Met")}, rows);
    }

    void addPrediction(const QString& heading, const Prediction& prediction,
                       const std::optional<Score>& expected = {}) {
        paper_.chapter(heading);
        paper_.paragraph(tr("Each seat without filters:"));
        paper_.figure<ResponsePlot>().showBefore(prediction, cabin_, settings_.band);
        paper_.paragraph(tr("Predicted with filters:"));
        auto& plot = paper_.figure<TargetPlot>(false);
        plot.setTarget(settings_.wholeTarget(), settings_.band);
        plot.showBeforeAndAfter(prediction, cabin_, settings_.band);
        plot.alignTarget(prediction, settings_.wholeTarget());

        std::vector<QStringList> scores;
        for (const ScoreFigure& figure : scoreFiguresFor(settings_.range)) {
            const auto cell = [&](const Score& score) {
                const double value = score.*figure.value;
                return value < negligibleDb ? tr("None")
                                            : amount(value, figure.decimals, figure.unit);
            };
            QStringList& row =
                scores.emplace_back(QStringList{figure.title, cell(prediction.before)});
            if (expected)
                row << cell(*expected);
            row << cell(prediction.after) << figure.explanation;
        }
        QStringList headings{tr("Score"), tr("Before")};
        if (expected)
            headings << tr("Expected");
        paper_.table(headings << tr("At the microphone") << tr("Meaning"), scores);
        std::vector<QStringList> seats;
        for (const SeatPrediction& seat : prediction.seats)
            seats.push_back({text(cabin_.seatLabel(seat.seat)),
                             amount(seat.deviationBeforeDb, 2, "dB"),
                             amount(seat.deviationAfterDb, 2, "dB")});
        paper_.table({tr("Deviation at"), tr("Before"), tr("Predicted")}, seats);
    }

    void addFilters() {
        paper_.chapter(tr("Filters"));
        paper_.paragraph(tr("The gain of each speaker's filter, before the shared attenuation."));
        auto& plot = paper_.figure<FilterGainPlot>();
        if (assessment_.car)
            plot.showGains(*assessment_.car, cabin_);
        else
            plot.showGains(assessment_.designed, cabin_, settings_.band,
                           settings_.maxBoostDb.value_or(0));
        std::vector<QStringList> rows;
        for (const OutputPrediction& output : assessment_.designed.outputs)
            rows.push_back({text(cabin_.speakerLabel(output.speaker)),
                            amount(output.highestGainDb, 1, "dB"),
                            amount(output.worstCasePeakDb, 1, "dBFS")});
        paper_.table({tr("Speaker"), tr("Top gain"), tr("Peak for the worst full-scale input")},
                     rows);
    }

    void addSheet() {
        paper_.chapter(filters_.hasMatrix() ? tr("Channels")
                                            : tr("What to enter in the processor"));
        for (const QString& advice : sheetAdvice(filters_))
            paper_.paragraph(advice);
        for (const SheetTable& table :
             {channelTable(filters_, cabin_), eqTable(filters_, cabin_)}) {
            std::vector<QStringList> rows;
            for (const SheetRow& row : table.rows)
                rows.push_back(row.cells);
            paper_.table(table.headings, rows);
        }
    }

    const Project& project_;
    const Measurement& measurement_;
    const Filters& filters_;
    const Cabin& cabin_;
    DesignSettings settings_;
    BassResponses bass_;
    Assessment assessment_;
    Paper paper_;
};

} // namespace

QByteArray reportPdf(const Project& project, const QString& title) {
    return ProjectReport(project).pdf(title);
}

} // namespace evenseat
