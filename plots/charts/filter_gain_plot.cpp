#include "plots/charts/filter_gain_plot.h"

#include "plots/base/axis.h"

namespace evenseat {
namespace {

/// Many names would leave the plot no room.
QString legendName(const Cabin& cabin, int speaker) {
    constexpr std::size_t mostNamed = 7;
    return cabin.speakers.size() > mostNamed ? FilterGainPlot::tr("Out %1").arg(speaker)
                                             : QString::fromStdString(cabin.speakerLabel(speaker));
}

} // namespace

FilterGainPlot::FilterGainPlot(QWidget* parent)
    : FrequencyPlot(tr("Gain (dB)"), Scale::Linear, parent) {
    setAccessibleName(tr("Each speaker's filter gain against frequency"));
}

void FilterGainPlot::showGains(const Prediction& prediction, const Cabin& cabin, Band band,
                               double limitDb) {
    std::vector<Curve> curves;
    Extent extent{-10, limitDb};
    for (const OutputPrediction& output : prediction.outputs) {
        extent.add(prediction.hz, output.gainDb, band);
        curves.push_back({.name = legendName(cabin, output.speaker),
                          .hz = prediction.hz,
                          .values = output.gainDb,
                          .subject = Curve::Subject::Speaker,
                          .number = output.speaker});
    }
    const Band shown = withMargins(band);
    curves.push_back({.name = tr("Limit"),
                      .hz = {shown.lowHz, shown.highHz},
                      .values = {limitDb, limitDb},
                      .role = Curve::Role::Limit});

    constexpr double deepestDb = -30;
    setValueRange(roundedDown(std::max(extent.low, deepestDb), 5), roundedUp(extent.high + 1, 5));
    setBand(band);
    setCurves(std::move(curves));
}

void FilterGainPlot::showGains(const CarPrediction& car, const Cabin& cabin) {
    std::vector<Curve> curves;
    double topDb = 0;
    for (const SpeakerCurves& own : car.speakers) {
        topDb = std::max(topDb, own.highestGainDb);
        curves.push_back({.name = legendName(cabin, own.speaker),
                          .hz = car.hz,
                          .values = own.gainDb,
                          .subject = Curve::Subject::Speaker,
                          .number = own.speaker});
    }
    setValueRange(-40, roundedUp(topDb + 1, 5));
    setBand(fullRange);
    setFrequencyRange({car.hz.front(), car.hz.back()});
    setCurves(std::move(curves));
}

} // namespace evenseat
