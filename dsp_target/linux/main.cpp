#include "dsp_target/engine/capacity.h"
#include "dsp_target/linux/modes.h"
#include "dsp_target/linux/system.h"

#include <QCommandLineParser>
#include <QCoreApplication>

#include <cstdio>
#include <stdexcept>

using namespace evenseat;

namespace {

constexpr const char* help = R"(Usage:
  evenseat-board --state FOLDER (--port PATH | --pty LINK) [--device NAME]
  evenseat-board --state FOLDER --render IN.wav OUT.wav

Makes this computer an EvenSeat DSP board: it takes filters over a serial port,
keeps them, and plays them.

Options:
  --state FOLDER  Where the filters and settings are kept.
  --port PATH     The serial port that the laptop is wired to.
  --pty LINK      Make a pseudo-terminal instead, and this symbolic link to it.
                  On Windows, make a pipe, and this file that names it.
  --device NAME   The sound card, by any unique part of its name.
                  Without this, no audio is opened.
  --capture NAME  Take the inputs from this other sound card. Unsupported unless
                  the two share a clock: nothing resamples, so the sound drops out.
  --wait          Wait for a port or sound card that is not there at the start,
                  rather than fail. One that goes away later is always awaited.
  --rate HZ       From 16000 to 96000; 48000 by default.
  --outputs N     From 1 to 16; by default, all that the sound card has.
  --render        Play IN.wav through the stored filters into OUT.wav, which is
                  float, with a channel for each speaker.
  -h, --help      Show this text.
  --version       Show the version.

On Windows the board is only for trying things out: it has no --port or --device.
)";

struct UsageError : std::runtime_error {
    explicit UsageError(const QString& text) : std::runtime_error(text.toStdString()) {}
};

std::optional<int> numberOption(const QCommandLineParser& parser, const QString& name, int lowest,
                                int highest) {
    if (!parser.isSet(name))
        return {};
    const int value = parser.value(name).toInt();
    if (value < lowest || value > highest)
        throw UsageError(
            QString("--%1 takes a whole number from %2 to %3.").arg(name).arg(lowest).arg(highest));
    return value;
}

board::ServeOptions serveOptions(const QCommandLineParser& parser) {
    if (!parser.positionalArguments().isEmpty())
        throw UsageError("Unexpected argument: " + parser.positionalArguments().first() + ".");
    board::ServeOptions options;
    options.stateFolder = parser.value("state");
    const bool pty = parser.isSet("pty");
    options.lineKind = pty ? board::SerialLine::Kind::Local : board::SerialLine::Kind::Port;
    options.linePath = parser.value(pty ? "pty" : "port");
    if (parser.isSet("device"))
        options.device = parser.value("device");
    if (parser.isSet("capture") && !options.device)
        throw UsageError("--capture needs --device, for the outputs.");
    if (parser.isSet("capture"))
        options.captureDevice = parser.value("capture");
    options.wait = parser.isSet("wait");
    options.rateHz = numberOption(parser, "rate", 16000, 96000).value_or(options.rateHz);
    options.outputs = numberOption(parser, "outputs", 1, dsp::maxOutputs);
    return options;
}

void run(const QStringList& arguments) {
    QCommandLineParser parser;
    const QStringList valueOptions{"state", "port", "pty", "device", "capture", "rate", "outputs"};
    for (const QString& name : valueOptions)
        parser.addOption({name, {}, "value"});
    parser.addOption(QCommandLineOption("render"));
    parser.addOption(QCommandLineOption("wait"));
    parser.addOption(QCommandLineOption("version"));
    parser.addOption(QCommandLineOption(QStringList{"h", "help"}));
    if (!parser.parse(arguments))
        throw UsageError(parser.errorText());
    if (parser.isSet("help") || parser.isSet("version")) {
        std::fputs(parser.isSet("help") ? help : "evenseat-board " EVENSEAT_VERSION "\n", stdout);
        return;
    }

    for (const QString& name : valueOptions) {
        if (parser.isSet(name) && parser.value(name).isEmpty())
            throw UsageError("--" + name + " needs a value.");
    }
    if (!parser.isSet("state"))
        throw UsageError("--state FOLDER is needed.");
    if (parser.isSet("port") + parser.isSet("pty") + parser.isSet("render") != 1)
        throw UsageError("Give one of --port, --pty and --render.");
    if (!parser.isSet("render"))
        return board::serve(serveOptions(parser));

    const QStringList files = parser.positionalArguments();
    if (files.size() != 2 || parser.isSet("device") || parser.isSet("rate") ||
        parser.isSet("outputs") || parser.isSet("capture") || parser.isSet("wait"))
        throw UsageError("--render takes IN.wav and OUT.wav, and no option but --state.");
    board::render(parser.value("state"), files[0], files[1]);
}

} // namespace

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    try {
        run(QCoreApplication::arguments());
    } catch (const UsageError& error) {
        board::warn(QString::fromUtf8(error.what()) + " See evenseat-board --help.");
        return 2;
    } catch (const std::exception& error) {
        board::warn(QString::fromUtf8(error.what()));
        return 1;
    }
    return 0;
}
