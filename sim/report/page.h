/* A report as one HTML file. The files in page/ and Chart.js are assembled into mxsim; docs/reports.md is the manual.
 */
#ifndef SIM_REPORT_PAGE_H
#define SIM_REPORT_PAGE_H

#include <stdio.h>

/* `data` is from gather_end. A failure to write shows in the stream's error flag. */
void page_write(FILE *stream, const char *data);

#endif
