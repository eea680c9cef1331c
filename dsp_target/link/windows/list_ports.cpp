#include "dsp_target/link/ports.h"

#include "dsp_target/link/windows/win32.h"

#include <QRegularExpression>

#include <initguid.h>

#include <devguid.h>
#include <setupapi.h>

#include <algorithm>
#include <array>
#include <tuple>

namespace evenseat {
namespace {

/// Windows fills all but the last character, so the text always ends.
using Text = std::array<wchar_t, 512>;
constexpr DWORD textLength = std::tuple_size_v<Text> - 1;
constexpr DWORD textBytes = textLength * sizeof(wchar_t);

struct FoundPort {
    QString name;
    QString description = {};
    bool isUsb = false;
};

BYTE* bytesOf(Text& text) {
    return reinterpret_cast<BYTE*>(text.data());
}

QString portNameOf(HDEVINFO devices, SP_DEVINFO_DATA& device) {
    const HKEY key =
        SetupDiOpenDevRegKey(devices, &device, DICS_FLAG_GLOBAL, 0, DIREG_DEV, KEY_READ);
    if (key == INVALID_HANDLE_VALUE)
        return {};
    Text name{};
    DWORD bytes = textBytes;
    RegQueryValueExW(key, L"PortName", nullptr, nullptr, bytesOf(name), &bytes);
    RegCloseKey(key);
    return QString::fromWCharArray(name.data());
}

/// The name in the Device Manager, such as "USB Serial Device (COM3)".
QString friendlyNameOf(HDEVINFO devices, SP_DEVINFO_DATA& device) {
    for (const DWORD property : {SPDRP_FRIENDLYNAME, SPDRP_DEVICEDESC}) {
        Text name{};
        if (SetupDiGetDeviceRegistryPropertyW(devices, &device, property, nullptr, bytesOf(name),
                                              textBytes, nullptr))
            return QString::fromWCharArray(name.data());
    }
    return {};
}

FoundPort describe(HDEVINFO devices, SP_DEVINFO_DATA& device) {
    // Such as USB\VID_0525&PID_A4A7\5&2F3, or FTDIBUS\VID_0403+PID_6001+A50285BI\0000.
    static const QRegularExpression usbId("VID_([0-9A-F]{4}).PID_([0-9A-F]{4})");
    Text instance{};
    SetupDiGetDeviceInstanceIdW(devices, &device, instance.data(), textLength, nullptr);
    const auto id = usbId.match(QString::fromWCharArray(instance.data()).toUpper());
    const QString name = portNameOf(devices, device);
    return {name,
            describePort(id.captured(1).toUShort(nullptr, 16), id.captured(2).toUShort(nullptr, 16),
                         friendlyNameOf(devices, device).remove('(' + name + ')')),
            id.hasMatch()};
}

void addPort(std::vector<FoundPort>& ports, const FoundPort& port) {
    if (!port.name.isEmpty() && !port.name.startsWith("LPT") &&
        std::ranges::count(ports, port.name, &FoundPort::name) == 0)
        ports.push_back(port);
}

void addPortsOfClass(std::vector<FoundPort>& ports, const GUID& deviceClass) {
    const HDEVINFO devices = SetupDiGetClassDevsW(&deviceClass, nullptr, nullptr, DIGCF_PRESENT);
    if (devices == INVALID_HANDLE_VALUE)
        return;
    SP_DEVINFO_DATA device{};
    device.cbSize = sizeof device;
    for (DWORD index = 0; SetupDiEnumDeviceInfo(devices, index, &device); ++index)
        addPort(ports, describe(devices, device));
    SetupDiDestroyDeviceInfoList(devices);
}

/// Virtual ports may belong to no class that we know, but every driver enters its ports here.
void addRegisteredPorts(std::vector<FoundPort>& ports) {
    HKEY key = nullptr;
    if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, LR"(HARDWARE\DEVICEMAP\SERIALCOMM)", 0, KEY_READ, &key) !=
        ERROR_SUCCESS)
        return;
    for (DWORD index = 0;; ++index) {
        Text driver{};
        Text name{};
        DWORD length = textLength;
        DWORD bytes = textBytes;
        if (RegEnumValueW(key, index, driver.data(), &length, nullptr, nullptr, bytesOf(name),
                          &bytes) != ERROR_SUCCESS)
            break;
        addPort(ports, {QString::fromWCharArray(name.data())});
    }
    RegCloseKey(key);
}

} // namespace

std::vector<PortInfo> listPorts() {
    std::vector<FoundPort> found;
    addPortsOfClass(found, GUID_DEVCLASS_PORTS);
    addPortsOfClass(found, GUID_DEVCLASS_MODEM); // the Pi's gadget announces itself as one
    addRegisteredPorts(found);
    std::ranges::sort(found, {}, [](const FoundPort& port) {
        return std::tuple(!port.isUsb, port.name.size(), port.name); // COM9 before COM10
    });
    static const QRegularExpression usualName(R"(\ACOM\d+\z)");
    std::vector<PortInfo> ports;
    for (const FoundPort& port : found)
        ports.push_back({usualName.match(port.name).hasMatch() ? port.name : R"(\\.\)" + port.name,
                         port.description});
    return ports;
}

} // namespace evenseat
