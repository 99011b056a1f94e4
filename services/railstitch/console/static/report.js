"use strict";
// Shows the view that report.html carries.

const report = new Page(pageData());
document.body.append(report.element);
report.start();
