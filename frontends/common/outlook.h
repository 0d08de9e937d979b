/* How the window and the web page word a finding of segsim_outlook_count(). */
#ifndef FRONTENDS_COMMON_OUTLOOK_H
#define FRONTENDS_COMMON_OUTLOOK_H

#define OUTLOOK_PREFIX "if the run ended now: "

#endif
