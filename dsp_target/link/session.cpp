#include "dsp_target/link/session.h"

#include "core/base/error.h"
#include "dsp_target/link/transport.h"

#include <QDateTime>
#include <QDeadlineTimer>
#include <QRandomGenerator>
#include <QThread>

namespace evenseat {
namespace {

using dsp::Command;
using dsp::Outcome;

constexpr int resendAfterMs = 500;
constexpr int busyPauseMs = 50;
constexpr int maxRounds = 100;
constexpr int longestGapMs = 5000;

int attemptsFor(Command command) {
    switch (command) {
    case Command::Hello:
    case Command::BeginRoute:
    case Command::RenewRoute:
    case Command::EndRoute:
        return 6;
    case Command::Status:
    case Command::BeginUpload:
    case Command::UploadTaps:
    case Command::UploadBiquads:
    case Command::ReadDesign:
    case Command::RenewTrial:
        return 12;
    default: // these compute or write to storage, which is slow on a small board
        return 40;
    }
}

} // namespace

void requireDone(dsp::Outcome outcome) {
    switch (outcome) {
    case Outcome::Done:
        return;
    case Outcome::NeedHello:
    case Outcome::OutOfOrder:
    case Outcome::Incomplete:
    case Outcome::WrongDigest:
        throw Error("Communication with the board kept failing, or data arrived damaged.",
                    "Check its power and cable, then try again.");
    case Outcome::DoesNotFit:
        throw Error("The filters are for another sample rate or a larger board.",
                    "Push the design again.");
    case Outcome::NotFinite:
        throw Error("The board refused filters with a value that is not a finite number.",
                    "Make the design again.");
    case Outcome::Unstable:
        throw Error("The board refused filters with an unstable biquad.", "Make the design again.");
    case Outcome::RemovesCrossovers:
        throw Error("The board refused filters that lack crossovers which it is playing.",
                    "Look at its status, and try again.");
    case Outcome::StorageFailed:
        throw Error("The board could not store the change.",
                    "Check that its storage is neither full nor read-only.");
    case Outcome::EmptyPreset:
        throw Error("The board has no design in that preset.", "Push one first.");
    case Outcome::DamagedPreset:
        throw Error("That preset is damaged on the board.", "Push its design again.");
    case Outcome::Busy:
        throw Error("The board is stuck in its last change of filters.",
                    "Check its sound card, or restart it.");
    case Outcome::NoRoute:
        throw Error("The board ended the measurement: it restarted, or lost contact and muted.",
                    "Check its power and cable, and measure again. Enable it afterwards.");
    case Outcome::AudioNotHeld:
        throw Error("This board cannot be tested while its audio runs.",
                    "Start it without its sound card, and test again.");
    default:
        throw Error("The board refused the request (code " + std::to_string(int(outcome)) + ").",
                    "Update the board and EvenSeat to the same version.");
    }
}

void BoardReply::throwUnreadable() {
    throw Error("The board sent a reply that cannot be read.",
                "Update the board and EvenSeat to the same version.");
}

// The first sequence number is random, so that stale replies to an earlier host do not match it.
BoardSession::BoardSession(std::unique_ptr<Transport> transport)
    : transport_(std::move(transport)), sequence_(QRandomGenerator::global()->generate()) {
    handshake();
}

BoardReply BoardSession::ask(Command command, const dsp::Writer& request,
                             const std::function<void()>& onWait) {
    // The wall clock, unlike a monotonic one, keeps running while a laptop sleeps.
    if (std::abs(QDateTime::currentMSecsSinceEpoch() - lastReplyMs_) > longestGapMs)
        handshake(onWait);
    for (int round = 1;; ++round) {
        const auto reply = exchange(command, request.bytes(), onWait);
        if (!reply)
            throwNoReply();
        if (round < maxRounds && reply->outcome == Outcome::NeedHello)
            handshake(onWait);
        else if (round < maxRounds && reply->outcome == Outcome::Busy)
            QThread::msleep(busyPauseMs);
        else
            return *reply;
    }
}

void BoardSession::throwNoReply() const {
    if (info_.rateHz != 0) // it has answered before
        throw Error("The board on " + transport_->name().toStdString() + " stopped answering.",
                    "Check its power and cable, then try again.");
    throw PortError(PortState::NotABoard,
                    "The device on " + transport_->name().toStdString() +
                        " is not an EvenSeat board, or is not running: it does not answer.",
                    "Check that the board is on and that this is its port.");
}

void BoardSession::handshake(const std::function<void()>& onWait) {
    const auto reply = exchange(Command::Hello, {}, onWait);
    if (!reply)
        throwNoReply();
    requireDone(reply->outcome);
    info_ = reply->as<dsp::BoardInfo>();
    if (!info_.capacity().isValid())
        BoardReply::throwUnreadable();
}

std::optional<BoardReply> BoardSession::exchange(Command command, dsp::Bytes payload,
                                                 const std::function<void()>& onWait) {
    const dsp::EncodedFrame frame({dsp::protocolVersion, command, false, ++sequence_, payload});
    for (int attempt = 0; attempt < attemptsFor(command); ++attempt) {
        if (onWait)
            onWait();
        transport_->write(QByteArrayView(frame.bytes()).toByteArray());
        if (auto reply = awaitReply(command)) {
            lastReplyMs_ = QDateTime::currentMSecsSinceEpoch();
            return reply;
        }
    }
    return {};
}

std::optional<BoardReply> BoardSession::awaitReply(Command command) {
    const QDeadlineTimer deadline(resendAfterMs);
    do {
        const QByteArray bytes = transport_->read(int(deadline.remainingTime()));
        if (bytes.isEmpty())
            break;
        for (const char byte : bytes) {
            const auto frame = parser_.take(std::uint8_t(byte));
            if (!frame || !frame->isReply || frame->sequence != sequence_ ||
                frame->command != command)
                continue;
            if (frame->version != dsp::protocolVersion)
                throw Error("The board speaks version " + std::to_string(frame->version) +
                                " of the protocol, and this program version " +
                                std::to_string(dsp::protocolVersion) + ".",
                            "Update the older of the two.");
            if (frame->payload.empty())
                BoardReply::throwUnreadable();
            return BoardReply{Outcome(frame->payload.front()),
                              {frame->payload.begin() + 1, frame->payload.end()}};
        }
    } while (!deadline.hasExpired());
    return {};
}

} // namespace evenseat
