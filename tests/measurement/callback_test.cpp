#include "measurement/device/portaudio/transfer.h"
#include "tests/support/checks.h"

#include <mutex>

using namespace evenseat;
using namespace evenseat::portaudio;

// Sanitizers replace these functions themselves.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define COUNTS_CALLS
#include <dlfcn.h>

namespace {
thread_local volatile int allocations = 0;
thread_local volatile int locks = 0;
} // namespace

// NOLINTBEGIN: the C library chooses these names.
extern "C" void* __libc_malloc(std::size_t);

extern "C" void* malloc(std::size_t bytes) noexcept {
    allocations = allocations + 1;
    return __libc_malloc(bytes);
}

extern "C" int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
    locks = locks + 1;
    return reinterpret_cast<int (*)(pthread_mutex_t*)>(dlsym(RTLD_NEXT, "pthread_mutex_lock"))(
        mutex);
}
// NOLINTEND
#endif

namespace {

Playback steady(std::size_t frames) {
    return {48000, frames, {{1, 0, Samples(frames, 1)}}};
}

double largestStep(const Samples& samples) {
    double step = 0;
    for (std::size_t frame = 1; frame < samples.size(); ++frame)
        step = std::max<double>(step, std::abs(samples[frame] - samples[frame - 1]));
    return step;
}

} // namespace

class CallbackTest : public QObject {
    Q_OBJECT

private slots:
    void everyStatusFlagIsADropoutOnceSoundHasStarted() {
        const Playback playback{48000, 8, {{.output = 2, .startFrame = 1, .samples = {1, 2, 3}}}};
        const Samples input{0.1F, 0.2F, 0.3F, -0.4F};
        const std::pair<PaStreamCallbackFlags, std::string> kinds[] = {
            {paInputUnderflow, "input underflow"},
            {paInputOverflow, "input overflow"},
            {paOutputUnderflow, "output underflow"},
            {paOutputOverflow, "output overflow"},
            {paPrimingOutput, "output restart"}};
        for (const auto& [flag, name] : kinds) {
            Transfer transfer(playback, {2}, {2, 2, 48000});
            Samples output(4, 9);
            transfer.process(input.data(), output.data(), 2, flag);
            QCOMPARE(output, Samples({0, 0, 0, 1}));
            const StreamState first = transfer.nextState();
            QVERIFY(first.dropouts.empty());
            QCOMPARE(first.inputPeaks, Samples{0.4F});
            VERIFY_NEAR(first.inputRms.at(0), std::sqrt(0.1), 1e-6);
            transfer.process(input.data(), output.data(), 2, flag);
            QCOMPARE(transfer.nextState().dropouts, std::vector{name});
        }
    }

    void stopFadesOutWithinFiveMilliseconds() {
        const Playback playback = steady(4800);
        const auto stop = std::make_shared<std::atomic<bool>>(false);
        Transfer transfer(playback, {}, {0, 1, 0}, stop);
        Samples output(1024, 9);
        transfer.play(output.data(), 512, 0);
        *stop = true;
        transfer.play(&output[512], 512, 0);
        QCOMPARE(output[511], 1.0F);
        VERIFY_AT_MOST(largestStep(output), 0.005);
        QCOMPARE(*std::max_element(output.begin() + 512 + 241, output.end()), 0.0F);
        QCOMPARE(transfer.play(output.data(), 1024, 0), paComplete);
        QCOMPARE(output, Samples(1024));
    }

    void aLiveGainChangeIsSmoothed() {
        const auto gain = std::make_shared<std::atomic<float>>(0.1F);
        Playback playback = steady(24000);
        playback.liveGain = gain;
        Transfer transfer(playback, {}, {0, 1, 0});
        Samples output(24000);
        transfer.play(output.data(), 100, 0);
        *gain = 0.5;
        transfer.play(&output[100], 23900, 0);
        QCOMPARE(output[99], 0.1F);
        VERIFY_AT_MOST(largestStep(output), 0.001);
        VERIFY_NEAR(output.back(), 0.5, 1e-4);
    }

    void aLoopRepeatsTheEndOfItsClip() {
        const Playback playback{48000, 8, {{1, 1, {1, 2, 3}}}, {}, 2};
        Transfer transfer(playback, {}, {0, 1, 0});
        Samples output(9, 9);
        transfer.play(output.data(), 5, 0);
        transfer.play(&output[5], 4, 0);
        QCOMPARE(output, Samples({0, 1, 2, 3, 2, 3, 2, 3, 0}));
    }

    void anInputAloneHandsOverItsSamplesAndCountsDropouts() {
        const Playback playback{48000, 8, {}};
        Transfer transfer(playback, {1}, {1, 0, 48000});
        for (const float value : {1.F, 2.F, 3.F}) {
            transfer.record(Samples(2, value).data(), 2, paInputOverflow);
            const StreamState state = transfer.nextState();
            QVERIFY(std::ranges::equal(state.newSamples.at(0), Samples(2, value)));
            QCOMPARE(state.fractionDone, value / 4);
            QCOMPARE(state.dropoutCount, std::size_t(value - 1));
        }
    }

    void twoStreamsWaitForEachOther() {
        const Playback playback = steady(4);
        Transfer transfer(playback, {1}, {1, 1, 48000});
        Samples output(4, 9);
        transfer.play(output.data(), 4, 0);
        QCOMPARE(output, Samples(4));
        transfer.record(Samples(4, 7).data(), 4, 0);
        transfer.play(output.data(), 4, 0);
        QCOMPARE(output, Samples(4, 1));
        transfer.record(Samples(4, 2).data(), 4, 0);
        QCOMPARE(transfer.finish().recordings.at(0), Samples(4, 2));
    }

    void aMicrophoneAtAnotherRateIsResampled() {
        const auto tone = [](std::size_t frame, double rateHz) {
            return float(std::sin(2 * pi * 1000 * double(frame) / rateHz));
        };
        const Playback playback{44100, 4410, {}};
        Transfer transfer(playback, {1}, {1, 1, 48000});
        Samples input(4800), output(4410);
        for (std::size_t frame = 0; frame < input.size(); ++frame)
            input[frame] = tone(frame, 48000);
        transfer.record(input.data(), 1, 0);
        transfer.play(output.data(), output.size(), 0);
        transfer.record(input.data(), input.size(), 0);
        const Samples heard = transfer.finish().recordings.at(0);
        QCOMPARE(heard.size(), playback.frames);
        for (std::size_t frame = 1000; frame < 3000; ++frame)
            VERIFY_NEAR(heard[frame], tone(frame, 44100), 1e-3);
    }

    void callbacksNeitherAllocateNorLock() {
#ifdef COUNTS_CALLS
        Playback playback = steady(4096);
        playback.liveGain = std::make_shared<std::atomic<float>>(1);
        Samples input(512), output(512);
        const int atFirst[] = {allocations, locks};
        std::mutex mutex;
        const std::lock_guard lock(mutex);
        Transfer transfer(playback, {1, 2}, {2, 2, 48000});
        const int before[] = {allocations, locks};
        for (int buffer = 0; buffer < 8; ++buffer) {
            transfer.process(input.data(), output.data(), 256, paInputOverflow);
            transfer.record(input.data(), 256, 0);
            transfer.play(output.data(), 256, paOutputUnderflow);
            if (buffer == 5)
                transfer.fadeOut();
        }
        const int after[] = {allocations, locks};
        for (const int kind : {0, 1}) {
            QCOMPARE_GT(before[kind], atFirst[kind]); // the counting works
            QCOMPARE(after[kind], before[kind]);
        }
#else
        QSKIP("Calls cannot be counted in this build");
#endif
    }
};

EVENSEAT_TEST(CallbackTest)
#include "callback_test.moc"
