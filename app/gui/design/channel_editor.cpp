#include "app/gui/design/channel_editor.h"

#include "app/workflow/live_guard.h"
#include "app/workflow/session.h"
#include "core/base/error.h"

namespace evenseat {

ChannelEditor::ChannelEditor(Session& session, QObject* parent)
    : QObject(parent), session_(session) {
    connect(&session, &Session::measurementChanged, this, [this] {
        designed_ = {};
        solo_.clear();
        muted_.clear();
        followDesign();
    });
    connect(&session, &Session::designChanged, this, &ChannelEditor::followDesign);
    connect(&session, &Session::settingsChanged, this, &ChannelEditor::followSettings);
    followSettings();
    followDesign();
}

void ChannelEditor::followSettings() {
    const DesignSettings& all = session_.settings();
    const DesignSettings part{
        .speakers = all.speakers, .speakerSettings = all.speakerSettings, .range = all.range};
    if (std::exchange(shown_, part) != part)
        emit changed();
}

void ChannelEditor::followDesign() {
    if (const DesignResult* design = session_.design()) {
        designed_ = design->assessment.car ? design->filters : Filters();
        designedFor_ = design->settings;
    }
    emit changed();
}

std::vector<Speaker> ChannelEditor::speakers() const {
    if (!session_.measurement())
        return {};
    std::vector<Speaker> speakers = session_.measurement()->cabin.speakers;
    const std::vector<int>& used = session_.settings().speakers;
    std::erase_if(speakers, [&](const Speaker& speaker) {
        return !used.empty() && std::ranges::count(used, speaker.number) == 0;
    });
    return speakers;
}

QString ChannelEditor::label(int speaker) const {
    return QString::fromStdString(session_.measurement()->cabin.speakerLabel(speaker));
}

bool ChannelEditor::isDesigned(int speaker) const {
    return speaker > 0 && speaker <= std::ssize(designed_.channels);
}

FixedChannel ChannelEditor::locked(int speaker) const {
    return session_.settings().settingsOf(speaker).fixed;
}

Channel ChannelEditor::channel(int speaker) const {
    return channelWithLocks(designed_, designedFor_, session_.settings(), speaker);
}

void ChannelEditor::edit(int speaker, const QString& what,
                         const std::function<void(FixedChannel&)>& change) {
    DesignSettings settings = session_.settings();
    SpeakerSettings& own = settings.speakerSettings[speaker];
    try {
        change(own.fixed);
        DesignSettings alone; // another setting that is wrong must not block this one
        alone.speakerSettings[speaker].fixed = own.fixed;
        validate(alone);
    } catch (const Error& error) {
        emit changed();
        emit refused(QString::fromUtf8(error.what()));
        return;
    }
    if (own == SpeakerSettings())
        settings.speakerSettings.erase(speaker);
    emit refused({});
    session_.setSettings(settings, what);
}

int ChannelEditor::chosen() const {
    const std::vector<Speaker> listed = speakers();
    if (std::ranges::count(listed, chosen_, &Speaker::number) > 0)
        return chosen_;
    return listed.empty() ? 0 : listed.front().number;
}

void ChannelEditor::choose(int speaker) {
    if (std::exchange(chosen_, speaker) == speaker)
        return;
    emit chosenChanged();
    emit changed();
}

void ChannelEditor::setSolo(int speaker, bool solo) {
    solo_.erase(speaker);
    if (solo)
        solo_.insert(speaker);
    emit changed();
}

void ChannelEditor::setMuted(int speaker, bool muted) {
    muted_.erase(speaker);
    if (muted)
        muted_.insert(speaker);
    emit changed();
}

std::set<int> ChannelEditor::silentSpeakers() const {
    const std::vector<Speaker> listed = speakers();
    const bool hasSolo =
        std::ranges::any_of(listed, [&](const Speaker& speaker) { return isSolo(speaker.number); });
    std::set<int> silent;
    for (const Speaker& speaker : listed)
        if (hasSolo ? !isSolo(speaker.number) : isMuted(speaker.number))
            silent.insert(speaker.number);
    return silent;
}

} // namespace evenseat
