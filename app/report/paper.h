#pragma once

#include <QImage>
#include <QStringList>

#include <vector>

class QWidget;

namespace evenseat {

/// A document that flows over A4 pages. All the text that it takes is plain.
class Paper {
public:
    void title(const QString& text);
    void heading(const QString& text);
    /// A heading at the top of a new page.
    void chapter(const QString& text);
    void paragraph(const QString& text);
    void warning(const QString& text);
    /// With no `headings`, a list of facts.
    void table(const QStringList& headings, const std::vector<QStringList>& rows);
    void figure(QWidget& plot);

    /// Every page has `footer` and its number.
    QByteArray pdf(const QString& title, const QString& footer) const;

private:
    QString html_;
    std::vector<QImage> figures_;
};

} // namespace evenseat
