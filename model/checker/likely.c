#include "model/checker/likely.h"

void lcdv_likely_strobe(lcdv_likely *likely, lcdv_recorder *recorder, const lcdv_pacing *pacing,
                        const lcdv_strobe *strobe) {
    lcdv_result *result = &recorder->result;
    lcdv_chip *chip = &result->without_lost;
    if (!result->lost) {
        *chip = result->chip;
        *likely = (lcdv_likely){pacing->executing.to_ps, pacing->ready_ps - pacing->executing.to_ps, false};
    }
    if (!chip->second_nibble) {
        int64_t access_ps = strobe->access.read ? strobe->rise_ps : strobe->fall_ps;
        likely->refusing = !lcdv_is_status_read(strobe->access) && pacing->seen_ready_ps == LCDV_NEVER &&
                           lcdv_recorder_too_short(recorder, access_ps - likely->from_ps, likely->busy_ps);
        result->lost += likely->refusing;
    }
    /* The nibbles of a lost byte still count. */
    lcdv_access access;
    if (!lcdv_chip_strobe(chip, strobe->access, &access) || likely->refusing || lcdv_is_status_read(access))
        return;
    lcdv_chip_execute(chip, access);
    likely->from_ps = strobe->fall_ps;
    likely->busy_ps = lcdv_at_fosc(lcdv_execution_ps(&result->module, access), result->conditions.fosc_hz);
}
