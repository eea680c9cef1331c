#include "app/workflow/tied_process.h"

#include "dsp_target/link/windows/win32.h"

#include <QProcess>

namespace evenseat {
namespace {

/// Windows ends a job's processes once the job's last handle closes, which only our own end does.
HANDLE makeJob() {
    const HANDLE job = CreateJobObjectW(nullptr, nullptr);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    return job;
}

} // namespace

void tieToThisProgram(QProcess& process) {
    QObject::connect(&process, &QProcess::started, &process, [&process] {
        static const HANDLE job = makeJob();
        const win32::Handle child(
            OpenProcess(PROCESS_SET_QUOTA | PROCESS_TERMINATE, FALSE, DWORD(process.processId())));
        AssignProcessToJobObject(job, child.get());
    });
}

} // namespace evenseat
