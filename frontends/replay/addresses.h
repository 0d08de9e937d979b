/* Works out whether an analyser's table has its I2C addresses with 7 bits or 8. */
#ifndef FRONTENDS_REPLAY_ADDRESSES_H
#define FRONTENDS_REPLAY_ADDRESSES_H

#include "frontends/replay/replay.h"

bool addresses_choose_bits(struct capture_replay *replay, struct error *error);
bool addresses_reach_chip(const segsim_board *board, unsigned address);

#endif
