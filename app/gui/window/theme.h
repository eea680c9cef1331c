#pragma once

#include <QObject>

namespace evenseat {

/// Keeps the application's palette light or dark, as chosen or as the desktop is.
class Theme : public QObject {
    Q_OBJECT

public:
    explicit Theme(QObject* parent);

    /// "light" or "dark"; anything else follows the system.
    void use(const QString& name);
    const QString& name() const { return name_; }

private:
    void apply() const;

    QString name_ = "system";
    QString desktopName_; ///< empty while the desktop has stated no wish
    bool asked_ = false;
};

} // namespace evenseat
