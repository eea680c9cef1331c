#include "app/gui/tunes/tune_table.h"

#include "app/actions/verify_wording.h"
#include "app/gui/design/design_summary.h"
#include "app/gui/results/wording.h"
#include "app/project/tunes.h"
#include "app/workflow/push_concerns.h"
#include "app/workflow/session.h"
#include "core/base/error.h"
#include "plots/base/colors.h"

#include <QEvent>
#include <QHeaderView>

namespace evenseat {
namespace {

constexpr double smallestDifference = 0.1; ///< in dB or ms, for one tune to count as better

struct TuneCell {
    QString text;
    std::optional<Tone> tone = {};
    bool isBold = false;
};

/// A title, and then a cell for each tune. A heading has only its title.
struct TuneRow {
    std::vector<TuneCell> cells;
    QString explanation = {}; ///< a tooltip, so never the user's own text
};

class TuneRows {
    Q_DECLARE_TR_FUNCTIONS(TuneRows)

public:
    explicit TuneRows(const Session& session)
        : states_(session.tunes()), cabin_(session.measurement()->cabin) {
        for (const TuneState& state : states_)
            projects_.push_back(withTune(session.project(), state.label.id));
    }

    std::vector<TuneRow> make() {
        addForEach(tr("Preset"), presetOf);
        addForEach(tr("Designed for"), [this](const Project& own) { return seatsOf(own); });
        addForEach(tr("Focus"), [this](const Project& own) { return focusOf(own); });
        addForEach(tr("Target"), targetOf);
        rows_.push_back({{{tr("Verdict")}}});
        std::ranges::transform(states_, std::back_inserter(rows_.back().cells), verdictOf);
        addForEach(tr("Verification"), verificationOf);

        addFigure(tr("Bass deviation"), scoreFigures[0].explanation, "dB", bassDeviationDb);
        for (const CarFigure& figure : carFigures)
            if (figure.differsBySeat)
                addFigure(figure.title, figure.explanation, figure.unit,
                          [&](const Assessment& assessment, int seat) {
                              return carScoreAt(assessment, seat).*figure.value;
                          });
        addWarnings();
        return rows_;
    }

private:
    using SeatFigure = std::function<std::optional<double>(const Assessment&, int seat)>;

    void addForEach(const QString& title, const std::function<TuneCell(const Project&)>& cellOf) {
        rows_.push_back({{{title}}});
        for (const Project& own : projects_) {
            try {
                rows_.back().cells.push_back(cellOf(own));
            } catch (const Error&) { // the verdict says why nothing can be designed
                rows_.back().cells.push_back({tr("n/a")});
            }
        }
    }

    void addWarnings() {
        TuneRow row{{{tr("Warnings")}}};
        for (std::size_t index = 0; index < states_.size(); ++index) {
            const auto& design = states_[index].design;
            const QString text =
                design ? PushConcerns::ofTune(projects_[index], design->assessment) : tr("n/a");
            row.cells.push_back(text.isEmpty()
                                    ? TuneCell{tr("None"), Tone::Quiet}
                                    : TuneCell{text, design ? Tone::Caution : Tone::Quiet});
        }
        rows_.push_back(std::move(row));
    }

    /// A heading and a row for each seat, unless no tune has this figure.
    void addFigure(const QString& title, const QString& explanation, const QString& unit,
                   const SeatFigure& figureAt) {
        std::vector<TuneRow> rows{{{{title, {}, true}}, explanation}};
        for (const Seat& seat : cabin_.seats) {
            std::vector<double> values; // as shown, so that a tie looks like one
            for (const TuneState& state : states_) {
                const auto value =
                    state.design ? figureAt(state.design->assessment, seat.number) : std::nullopt;
                values.push_back(value ? std::round(100 * *value) / 100 : HUGE_VAL);
            }
            const auto [lowest, highest] = std::ranges::minmax(values);
            if (lowest == HUGE_VAL)
                continue;
            const bool differs = highest < HUGE_VAL && highest - lowest > smallestDifference;
            rows.push_back({{{"  " + VerifyWording::seat(cabin_, seat.number)}}, explanation});
            for (const double value : values)
                rows.back().cells.push_back(
                    value == HUGE_VAL ? TuneCell{tr("n/a"), Tone::Quiet}
                                      : TuneCell{QString("%L1 %2").arg(value, 0, 'f', 2).arg(unit),
                                                 {},
                                                 value == lowest && differs});
        }
        if (rows.size() > 1)
            std::ranges::move(rows, std::back_inserter(rows_));
    }

    static std::optional<double> bassDeviationDb(const Assessment& assessment, int seat) {
        for (const Prediction* prediction :
             {&assessment.designed, assessment.checked ? &*assessment.checked : nullptr})
            if (prediction)
                for (const SeatPrediction& own : prediction->seats)
                    if (own.seat == seat)
                        return own.deviationAfterDb;
        return std::nullopt;
    }

    static CarScore carScoreAt(const Assessment& assessment, int seat) {
        if (assessment.car)
            for (const CarSeatScore& own : assessment.car->seats)
                if (own.seat == seat)
                    return own.after;
        return {};
    }

    QString seatNames(const std::vector<int>& positions) const {
        QStringList names;
        for (const Seat& seat : cabin_.seats)
            if (std::ranges::any_of(positions, [&](int position) {
                    return cabin_.positions[cabin_.positionIndex(position)].seat == seat.number;
                }))
                names << VerifyWording::seat(cabin_, seat.number);
        const bool isAll = names.size() > 1 && names.size() == std::ssize(cabin_.seats);
        return isAll ? tr("All seats") : names.join(", ");
    }

    static TuneCell presetOf(const Project& own) {
        return {own.tune.preset ? QString::number(*own.tune.preset + 1) : tr("The playing one")};
    }

    TuneCell seatsOf(const Project& own) const {
        return {seatNames(positionRoles(cabin_, own.settings).designed)};
    }

    TuneCell focusOf(const Project& own) const {
        return {own.settings.range == DesignRange::Full
                    ? seatNames(focusPositions(cabin_, own.settings))
                    : tr("None: bass only")};
    }

    static TuneCell targetOf(const Project& own) {
        const LevelCurve& target = own.settings.target;
        const QString shape = target.empty()             ? tr("Flat")
                              : target == carBassShelf() ? tr("Car bass shelf")
                              : target == carTarget()    ? tr("Car, full range")
                                                         : tr("Custom");
        const double bassDb = own.settings.bassLevelDb;
        return {bassDb == 0 ? shape : tr("%1; bass %2").arg(shape, Wording::signedDb(bassDb))};
    }

    static TuneCell verdictOf(const TuneState& state) {
        if (state.design) {
            const DesignVerdict verdict = designVerdict(state.design->assessment);
            return {verdict.words, verdict.tone};
        }
        if (state.status.state == StepStatus::State::Failed)
            return {state.status.error, Tone::Bad};
        return {state.status.state == StepStatus::State::Working ? tr("Designing…")
                                                                 : tr("Not designed"),
                Tone::Quiet};
    }

    static TuneCell verificationOf(const Project& own) {
        const auto decisive = decisiveVerification(own);
        if (!decisive)
            return {tr("Not verified"), Tone::Quiet};
        if (!decisive->verification.agrees)
            return {tr("Did not pass"), Tone::Caution};
        return {decisive->simulated          ? tr("Verified in simulation")
                : decisive->playedOnComputer ? tr("Verified from a computer")
                                             : tr("Verified"),
                Tone::Good};
    }

    const std::vector<TuneState>& states_;
    const Cabin& cabin_;
    std::vector<Project> projects_; ///< with each tune current in turn
    std::vector<TuneRow> rows_;
};

} // namespace

TuneTable::TuneTable(const Session& session) : session_(session) {
    setAccessibleName(tr("Tunes compared"));
    setFrameShape(NoFrame);
    setShowGrid(false);
    setAlternatingRowColors(true);
    setEditTriggers(NoEditTriggers);
    setSelectionMode(NoSelection);
    setTabKeyNavigation(false);
    setVerticalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(fontMetrics().height() + 5);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    horizontalHeader()->setSectionsClickable(false);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    connect(horizontalHeader(), &QHeaderView::sectionResized, this, &TuneTable::fitText,
            Qt::QueuedConnection);
}

void TuneTable::showTunes() {
    clearContents();
    if (!session_.measurement())
        return;
    const std::vector<TuneRow> rows = TuneRows(session_).make();
    setRowCount(int(rows.size()));
    setColumnCount(int(session_.tunes().size()) + 1);
    setHorizontalHeaderItem(0, new QTableWidgetItem(tr("Tune")));
    for (int column = 1; column < columnCount(); ++column) {
        auto* heading = new QTableWidgetItem;
        heading->setData(Qt::UserRole, tuneName(session_.tunes()[column - 1].label));
        QPixmap swatch(10, 10);
        swatch.fill(speakerColor(column, palette())); // as its curve has
        heading->setIcon(swatch);
        setHorizontalHeaderItem(column, heading);
    }
    QFont bold = font();
    bold.setBold(true);
    for (int row = 0; row < rowCount(); ++row)
        for (int column = 0; column < std::ssize(rows[row].cells); ++column) {
            const TuneCell& cell = rows[row].cells[column];
            auto* shown = new QTableWidgetItem(cell.text);
            if (row == rowCount() - 1) // the warnings, which can be long
                shown->setTextAlignment(Qt::AlignLeft | Qt::AlignTop);
            shown->setToolTip(rows[row].explanation);
            if (cell.isBold)
                shown->setFont(bold);
            if (cell.tone)
                shown->setForeground(toneColor(*cell.tone, palette()));
            setItem(row, column, shown);
        }
    fitText();
}

void TuneTable::fitText() {
    constexpr int swatchRoomPx = 28; // which a header's own eliding leaves out
    for (int column = 1; column < columnCount(); ++column)
        if (QTableWidgetItem* heading = horizontalHeaderItem(column))
            heading->setText(fontMetrics().elidedText(heading->data(Qt::UserRole).toString(),
                                                      Qt::ElideRight,
                                                      columnWidth(column) - swatchRoomPx));
    resizeRowsToContents();
}

void TuneTable::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange && isVisible())
        showTunes();
    QTableWidget::changeEvent(event);
}

} // namespace evenseat
