#include "app/gui/results/wording.h"

#include "app/workflow/session.h"

#include <QLocale>

namespace evenseat {
namespace {

QString number(double value, int decimals) {
    const bool roundsToZero = std::abs(value) < 0.5 * std::pow(10, -decimals); // never "-0.0"
    return QLocale().toString(roundsToZero ? 0 : value, 'f', decimals);
}

} // namespace

QString Wording::db(double value, int decimals) {
    return tr("%1 dB").arg(number(value, decimals));
}

QString Wording::signedDb(double value) {
    return (value >= 0.05 ? QLocale().positiveSign() : QString()) + db(value);
}

QString Wording::dbFullScale(double value) {
    return tr("%1%2 dBFS")
        .arg(value >= 0.05 ? QLocale().positiveSign() : QString(), number(value, 1));
}

QString Wording::energy(double db) {
    return db < negligibleDb ? tr("None") : Wording::db(db);
}

QString Wording::score(const ScoreFigure& figure, const Score& score) {
    const double value = score.*figure.value;
    return value < negligibleDb ? tr("None") : number(value, figure.decimals) + u' ' + figure.unit;
}

QString Wording::score(const CarFigure& figure, const CarScore& score) {
    const std::optional<double> value = score.*figure.value;
    return value ? number(*value, figure.decimals) + u' ' + figure.unit : tr("n/a");
}

QString Wording::ms(double value, int decimals) {
    return tr("%1 ms").arg(number(value, decimals));
}

QString Wording::position(const Cabin& cabin, const Position& position) {
    const QString seat = QString::fromStdString(cabin.seatLabel(position.seat));
    const bool alone = std::ranges::count(cabin.positions, position.seat, &Position::seat) == 1;
    return alone ? seat : seat + tr(", position %L1").arg(position.number);
}

QString Wording::noAnalysis(const Session& session) {
    if (!session.measurement())
        return tr("Measure first, or open a measurement.");
    switch (session.analysisStatus().state) {
    case StepStatus::State::Failed:
        return tr("The analysis failed.");
    case StepStatus::State::Cancelled:
        return tr("The analysis was cancelled.");
    default:
        return tr("Analyzing…");
    }
}

QString Wording::noDesign(const Session& session) {
    switch (session.designStatus().state) {
    case StepStatus::State::Waiting:
        return noAnalysis(session);
    case StepStatus::State::Failed:
        return tr("The design failed.");
    case StepStatus::State::Cancelled:
        return tr("The design was cancelled.");
    default:
        return tr("Designing…");
    }
}

} // namespace evenseat
