#include "plots/response_plot.h"

#include "plots/axis.h"

namespace evenseat {
namespace {

constexpr std::size_t mostSeatsInLegend = 8; // as many as there are colours

void addSeats(std::vector<Curve>& curves, const Prediction& prediction, const Cabin& cabin,
              std::vector<double> SeatPrediction::*levelsDb, Curve::Role role) {
    const bool named = role == Curve::Role::Main && prediction.seats.size() <= mostSeatsInLegend;
    for (const SeatPrediction& seat : prediction.seats)
        curves.push_back({.name = named ? QString::fromStdString(cabin.seatLabel(seat.seat)) : "",
                          .hz = prediction.hz,
                          .values = seat.*levelsDb,
                          .role = role,
                          .subject = Curve::Subject::Seat,
                          .number = seat.seat});
}

double meanLevelBeforeDb(const Prediction& prediction, Band band) {
    double sum = 0;
    int count = 0;
    for (const SeatPrediction& seat : prediction.seats) {
        for (std::size_t i = 0; i < prediction.hz.size(); ++i) {
            if (band.contains(prediction.hz[i])) {
                sum += seat.beforeDb[i];
                ++count;
            }
        }
    }
    return sum / std::max(count, 1);
}

} // namespace

ResponsePlot::ResponsePlot(QWidget* parent)
    : FrequencyPlot(tr("Level (dB)"), Scale::Linear, parent) {
    setAccessibleName(tr("Each seat's level against frequency"));
}

void ResponsePlot::showBefore(const Prediction& prediction, const Cabin& cabin, Band band) {
    std::vector<Curve> curves;
    addSeats(curves, prediction, cabin, &SeatPrediction::beforeDb, Curve::Role::Main);
    showLevels(std::move(curves), prediction, band);
}

void ResponsePlot::showBeforeAndAfter(const Prediction& prediction, const Cabin& cabin, Band band) {
    std::vector<Curve> curves;
    addSeats(curves, prediction, cabin, &SeatPrediction::afterDb, Curve::Role::Main);
    addSeats(curves, prediction, cabin, &SeatPrediction::beforeDb, Curve::Role::Reference);
    // These have no points: they are keys in the legend.
    if (prediction.seats.size() > mostSeatsInLegend)
        curves.push_back({.name = tr("After")});
    curves.push_back({.name = tr("Before"), .role = Curve::Role::Reference});
    showLevels(std::move(curves), prediction, band);
}

void ResponsePlot::showLevels(std::vector<Curve> curves, const Prediction& prediction, Band band) {
    zeroDb_ = meanLevelBeforeDb(prediction, band);
    Extent extent{-10, 10};
    for (Curve& curve : curves) {
        for (double& levelDb : curve.values)
            levelDb -= zeroDb_;
        extent.add(curve.hz, curve.values, band);
    }
    constexpr double deepestDb = -30; // a null can be any depth, and would flatten all else
    if (!scaleHeld_)
        setValueRange(roundedDown(std::max(extent.low, deepestDb), 5), roundedUp(extent.high, 5));
    setBand(band);
    setCurves(std::move(curves));
}

} // namespace evenseat
