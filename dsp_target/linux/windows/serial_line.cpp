#include "dsp_target/linux/serial_line.h"

#include "core/base/error.h"
#include "dsp_target/link/windows/byte_stream.h"
#include "dsp_target/link/windows/pipe_link.h"

#include <QSaveFile>

#include <sddl.h>

namespace evenseat::board {
namespace {

constexpr DWORD pipeBytes = 65536;

struct LocalMemoryFreer {
    void operator()(void* memory) const { LocalFree(memory); }
};
using LocalMemory = std::unique_ptr<void, LocalMemoryFreer>;

void requireForPipe(bool succeeded) {
    if (succeeded)
        return;
    const QString reason = win32::errorText(GetLastError());
    throw Error("No pipe could be made (" + reason.toStdString() + ").", "Start the board again.");
}

/// A security descriptor that admits this user and nobody else.
LocalMemory onlyThisUser() {
    HANDLE token = nullptr;
    requireForPipe(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token));
    const win32::Handle ownedToken(token);
    struct {
        TOKEN_USER user;
        BYTE sid[SECURITY_MAX_SID_SIZE];
    } found{};
    DWORD bytes = 0;
    requireForPipe(GetTokenInformation(token, TokenUser, &found, sizeof found, &bytes));
    wchar_t* sid = nullptr;
    requireForPipe(ConvertSidToStringSidW(found.user.User.Sid, &sid));
    const LocalMemory ownedSid(sid);
    const QString rule = "D:P(A;;GA;;;" + QString::fromWCharArray(sid) + ")";
    PSECURITY_DESCRIPTOR descriptor = nullptr;
    requireForPipe(ConvertStringSecurityDescriptorToSecurityDescriptorW(
        win32::wide(rule), SDDL_REVISION_1, &descriptor, nullptr));
    return LocalMemory(descriptor);
}

/// It has one instance, so like a COM port it takes one host at a time.
win32::Handle makePipe(const QString& name) {
    const LocalMemory descriptor = onlyThisUser();
    SECURITY_ATTRIBUTES security{sizeof security, descriptor.get(), FALSE};
    win32::Handle pipe = win32::owned(CreateNamedPipeW(
        win32::wide(name),
        PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
        PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, pipeBytes, pipeBytes, 0, &security));
    requireForPipe(pipe != nullptr);
    return pipe;
}

/// Replaces a link that a killed board has left, but no other file.
void makeLink(const QString& path, const QString& pipeName) {
    const bool isTaken = QFile::exists(path) && win32::pipeNamedIn(path).isEmpty();
    QSaveFile link(path);
    if (isTaken || !link.open(QIODevice::WriteOnly) || link.write(pipeName.toLatin1()) < 0 ||
        !link.commit())
        throw Error("The link " + path.toStdString() + " cannot be made (" +
                        (isTaken ? "File exists" : link.errorString().toStdString()) + ").",
                    "Give --pty a new name in a folder that you may write to.");
}

class PipeLine final : public SerialLine {
public:
    explicit PipeLine(QString linkPath) : linkPath_(std::move(linkPath)) {
        makeLink(linkPath_, name_);
    }

    ~PipeLine() override {
        if (win32::pipeNamedIn(linkPath_) == name_)
            QFile::remove(linkPath_);
    }

    dsp::Bytes receive() override {
        if (!host_) {
            awaitHost();
            return {};
        }
        const std::optional<QByteArray> bytes = host_->read(waitMs);
        if (!bytes) {
            host_.reset();
            DisconnectNamedPipe(pipe_.get());
        }
        received_ = bytes.value_or(QByteArray());
        return {reinterpret_cast<const std::uint8_t*>(received_.constData()),
                std::size_t(received_.size())};
    }

    void send(dsp::Bytes bytes) noexcept override {
        if (host_)
            host_->write(QByteArrayView(bytes).toByteArray());
    }

private:
    void awaitHost() {
        if (!connecting_.isPending() &&
            !connecting_.started(ConnectNamedPipe(pipe_.get(), connecting_.prepare()))) {
            // A host has come already. If it has also left, reading will show that.
            requireForPipe(GetLastError() == ERROR_PIPE_CONNECTED ||
                           GetLastError() == ERROR_NO_DATA);
            host_.emplace(pipe_.get());
        } else if (connecting_.waitForEnd(waitMs)) {
            connecting_.finish();
            host_.emplace(pipe_.get());
        }
    }

    QString linkPath_;
    QString name_ = win32::newPipeName();
    win32::Handle pipe_ = makePipe(name_);
    win32::Operation connecting_{pipe_.get()};
    std::optional<win32::ByteStream> host_;
    QByteArray received_;
};

} // namespace

std::unique_ptr<SerialLine> openSerialLine(SerialLine::Kind kind, const QString& path,
                                           bool /*wait*/) {
    if (kind == SerialLine::Kind::Port)
        throw Error("On Windows, the board answers only programs on this computer.",
                    "Give --pty LINK in place of --port.");
    return std::make_unique<PipeLine>(path);
}

} // namespace evenseat::board
