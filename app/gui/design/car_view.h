#pragma once

#include "app/workflow/job_lane.h"

#include <QWidget>

class QComboBox;
class QPlainTextEdit;
class QTabWidget;

namespace evenseat {

class Card;
class ChannelEditor;
class FigureTable;
class LiveControl;
class Session;
class TunedSound;
class TuningPlot;
struct Channel;
struct DesignResult;

/// A whole-car design: what a seat hears, the channels to adjust, and the design's choices.
class CarView : public QWidget {
    Q_OBJECT

public:
    explicit CarView(Session& session, QWidget* parent = nullptr);

private:
    /// Null unless the session has a whole-car design.
    const DesignResult* carDesign() const;
    void makeDetails();
    void connectLive(LiveControl& live);
    void listSeats();
    void showDesign();
    void loadSeat();
    void showChosenSide();
    void showChannels();
    void showPlot();
    void showStatus();
    void lockDragged(int speaker, const Channel& from, const Channel& to);

    Session& session_;
    ChannelEditor* editor_;
    TuningPlot* plot_;
    QComboBox* seat_;
    QComboBox* side_;
    Card* plotCard_;
    QTabWidget* details_;
    QPlainTextEdit* choices_;
    FigureTable* filters_;
    FigureTable* junctions_;
    FigureTable* seats_;
    std::shared_ptr<TunedSound> sound_; ///< at the shown seat; null until it is worked out
    JobLane lane_;
};

} // namespace evenseat
