/* A live module: the checker, and pads through which its chip answers reads. */
#ifndef LCDV_CHECKER_DEVICE_H
#define LCDV_CHECKER_DEVICE_H

#include "model/checker/checker.h"
#include "model/chip/pad.h"

typedef struct lcdv_device {
    lcdv_checker checker;
    lcdv_pad pad;
    lcdv_pins pins; /* the master's side as last driven, and the reply as it is now */
    int64_t now_ps;
    bool e_high;
    lcdv_pad undriven_pad; /* these two as the present instant found them, before any drive in it */
    bool undriven_e_high;
    bool unfed; /* the checker takes an instant only when it is over */
} lcdv_device;

/* The device sets `sees_reply` and `own_module` itself. Until first driven, every pin floats. */
void lcdv_device_init(lcdv_device *device, const lcdv_module *module, const lcdv_conditions *conditions,
                      const lcdv_observer *observer);

/* Lets time pass, which brings `pins` up to date. An earlier time than the last counts as the last. */
void lcdv_device_advance(lcdv_device *device, int64_t time_ps);

/* Sets the master's side of the pins. Of several calls at one instant, the last counts. */
void lcdv_device_drive(lcdv_device *device, int64_t time_ps, const lcdv_pins *pins);

/* When the reply will next change if the pins do not, or LCDV_NEVER. */
int64_t lcdv_device_next(const lcdv_device *device);

/* Ends the present instant, so that the checker has seen everything. Later events must have a later time. */
void lcdv_device_flush(lcdv_device *device);

#endif
