#include "app/gui/design/expert_controls.h"

#include "app/gui/results/editing.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>

namespace evenseat {

ExpertControls::ExpertControls(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), form_(new QFormLayout(this)), channels_(new QComboBox),
      smoothing_(numberBox("smoothing", tr("Smoothing"), {}, 1, 2, 0.05)) {
    channels_->setObjectName("channels");
    channels_->addItems({tr("Mono"), tr("Stereo")});
    channels_->setToolTip(
        tr("Mono sums both inputs within the band, so that all speakers can work together."));
    smoothing_->setDecimals(2);
    smoothing_->setToolTip(
        tr("Each frequency is solved together with those up to this factor above "
           "and below it. More is gentler."));
    form_->setContentsMargins({});
    form_->addRow(tr("Bass in"), channels_);
    form_->addRow(tr("Smoothing"), smoothing_);

    connect(channels_, &QComboBox::activated, this, [this](int index) {
        changeSetting(session_, &DesignSettings::stereo, index == 1, tr("Change mono or stereo"));
    });
    connect(smoothing_, &QDoubleSpinBox::valueChanged, this, [this](double q) {
        changeSetting(session_, &DesignSettings::smoothing, std::vector<Smoothing>{{.q = q}},
                      tr("Change smoothing"));
    });
    connect(&session, &Session::settingsChanged, this, &ExpertControls::showSettings);
    connect(&session, &Session::measurementChanged, this, &ExpertControls::listSeats);
    listSeats();
}

void ExpertControls::listSeats() {
    for (const auto& [seat, box] : std::exchange(weights_, {}))
        form_->removeRow(box);
    const Cabin cabin = session_.measurement() ? session_.measurement()->cabin : Cabin();
    for (const Seat& seat : cabin.seats) {
        constexpr int longestNamePx = 150;
        const QString name = QString::fromStdString(cabin.seatLabel(seat.number));
        auto* box = weights_[seat.number] =
            numberBox(QString("seatWeight%1").arg(seat.number), tr("Weight of %1").arg(name), {}, 0,
                      highestSeatWeight, 0.5);
        box->setPrefix(tr("weight "));
        box->setSpecialValueText(tr("only checked"));
        box->setToolTip(tr("How much this seat counts against the others."));
        auto* label = new QLabel(fontMetrics().elidedText(name, Qt::ElideRight, longestNamePx));
        label->setTextFormat(Qt::PlainText);
        form_->addRow(label, box);
        connect(box, &QDoubleSpinBox::valueChanged, this,
                [this, number = seat.number](double weight) {
                    std::map<int, double> weights = session_.settings().seatWeights;
                    weights.erase(number);
                    if (weight != 1)
                        weights[number] = weight;
                    changeSetting(session_, &DesignSettings::seatWeights, weights,
                                  tr("Change seat weight"));
                });
    }
    showSettings();
}

void ExpertControls::showSettings() {
    const DesignSettings& settings = session_.settings();
    channels_->setCurrentIndex(settings.stereo ? 1 : 0);
    for (QWidget* part : {form_->labelForField(smoothing_), static_cast<QWidget*>(smoothing_)})
        part->setVisible(settings.method == "smoothed");
    showNumber(*smoothing_,
               (settings.smoothing.empty() ? Smoothing() : settings.smoothing.front()).q);
    for (const auto& [seat, box] : weights_)
        showNumber(*box, settings.weightOf(seat));
}

} // namespace evenseat
