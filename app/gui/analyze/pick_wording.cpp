#include "app/gui/analyze/pick_wording.h"

#include "app/gui/results/wording.h"

#include <numbers>
#include <numeric>

namespace evenseat {
namespace {

constexpr double negligibleGain = 1e-3;

int degreesOf(std::complex<double> value) {
    return qRound(std::arg(value) * 180 / std::numbers::pi);
}

QString seatName(const PickDetail& detail, const Cabin& cabin, std::size_t index) {
    return QString::fromStdString(cabin.seatLabel(detail.seats[index].seat));
}

} // namespace

QString PickWording::levelAndPhase(std::complex<double> value) {
    return tr("%L1 dB, %L2°")
        .arg(qRound(gainToDb(std::max(std::abs(value), negligibleGain))))
        .arg(degreesOf(value));
}

QString PickWording::hardPattern(const PickDetail& detail, const Cabin& cabin) {
    const Spectrum& bad = detail.outcome.badDirection;
    std::vector<std::size_t> order(bad.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater(), [&](std::size_t seat) { return std::abs(bad[seat]); });
    const QString first = seatName(detail, cabin, order[0]);
    const std::complex<double> ratio = bad[order[1]] / bad[order[0]];
    if (gainToDb(std::abs(ratio)) < -10)
        return tr("%1 loud").arg(first);
    const QString second = seatName(detail, cabin, order[1]);
    const int apart = std::abs(degreesOf(ratio));
    if (apart <= 45)
        return tr("%1 and %2 loud in phase").arg(first, second);
    if (apart >= 135)
        return tr("%1 and %2 loud in opposite phase").arg(first, second);
    return tr("%1 and %2 loud %3° apart").arg(first, second, QString::number(apart));
}

QString PickWording::summary(const PickDetail& detail, const Cabin& cabin) {
    constexpr double easyCondition = 3;
    const PickOutcome& pick = detail.outcome;
    const QString hz = tr("%L1 Hz").arg(pick.hz, 0, 'f', 1);
    if (pick.badDirection.empty())
        return tr("With one speaker or one seat, a pick at %1 changes nothing.").arg(hz);

    const auto span = [&](double SeatTarget::*figure) {
        const auto [low, high] = std::ranges::minmax(detail.seats, {}, figure);
        return high.*figure - low.*figure;
    };
    const QString problem =
        pick.condition < easyCondition
            ? tr("At %1 no pattern is much harder than another.").arg(hz)
            : tr("At %1 these speakers can hardly make %2.").arg(hz, hardPattern(detail, cabin));
    const QString remedy =
        (pick.driveSavedDb >= 0 ? tr("Allowing %1 and %2 between the seats saves %3 of drive.")
                                : tr("Allowing %1 and %2 between the seats costs %3 more drive."))
            .arg(Wording::ms(span(&SeatTarget::delayMs)), Wording::db(span(&SeatTarget::gainDb)),
                 Wording::db(std::abs(pick.driveSavedDb)));
    return problem + u' ' + remedy + (pick.met ? QString() : u' ' + tr("It is not fully met."));
}

QString PickWording::steps(const PickDetail& detail, const Cabin& cabin) {
    const PickOutcome& pick = detail.outcome;
    QStringList lines;
    const auto item = [&](const QString& name, const QString& figures) {
        lines << tr("      %1: %2").arg(name, figures);
    };
    lines << tr("1. At %L1 Hz the matrix from speakers to seats has a condition number of %L2.")
                 .arg(pick.hz, 0, 'f', 1)
                 .arg(pick.condition, 0, 'f', 1)
          << QString() << tr("2. Its weakest direction, of length 1, is the hard pattern:");
    for (std::size_t seat = 0; seat < pick.badDirection.size(); ++seat)
        item(seatName(detail, cabin, seat), levelAndPhase(pick.badDirection[seat]));

    lines << QString() << tr("3. Each seat gets a gain and a delay, to avoid it at all the picks:");
    for (std::size_t seat = 0; seat < detail.seats.size(); ++seat)
        item(seatName(detail, cabin, seat),
             tr("%1, %2").arg(Wording::signedDb(detail.seats[seat].gainDb),
                              Wording::ms(detail.seats[seat].delayMs, 2)));

    lines << QString()
          << tr("4. The share of those targets that still lies along the hard pattern: %1.")
                 .arg(Wording::energy(pick.residualDb))
          << QString() << tr("5. The inverse gives each speaker's drive:");
    for (const SpeakerDrive& drive : detail.speakers)
        item(QString::fromStdString(cabin.speakerLabel(drive.speaker)),
             tr("%1 for equal seats, %2 for the targets")
                 .arg(Wording::signedDb(drive.equalSeatsDb), Wording::signedDb(drive.pickedDb)));
    lines << QString()
          << tr("6. Drive saved over all speakers: %1.").arg(Wording::db(pick.driveSavedDb));
    return lines.join(u'\n');
}

} // namespace evenseat
