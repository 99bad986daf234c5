#include "tb/sim/sources/repairs.h"

#include "tb/support/memory.h"

#include <stdlib.h>
#include <string.h>

static lcdv_path text_of(lcdv_span span) {
    lcdv_buffer buffer;
    lcdv_span_put(span, lcdv_buffer_open(&buffer));
    lcdv_path text = lcdv_path_of("%s", lcdv_buffer_close(&buffer));
    free(buffer.text);
    return text;
}

lcdv_path lcdv_item_range(const lcdv_hdl_item *item) {
    return text_of((lcdv_span){lcdv_token_find(item->type.from, item->type.end, "signed ["), item->type.end});
}

static bool has_type(const lcdv_hdl_item *item, const char *some) {
    return lcdv_token_find(item->type.from, item->type.end, some) < item->type.end;
}

/* Once the names of a list each have their own type, one can be changed alone. */
static void separate(lcdv_hdl_text *design, const lcdv_hdl_item *item, const char *type) {
    const lcdv_token *from = item->all.from - (item->all.from == item->name);
    lcdv_span_replace(design, (lcdv_span){from, item->name},
                      lcdv_path_of("%s %s ",
                                   from == item->all.from ? ""
                                   : item->in_header      ? ","
                                                          : ";",
                                   type)
                          .text);
}

void lcdv_retype(lcdv_hdl_text *design, const lcdv_hdl_module *module, const lcdv_hdl_item *item,
                 lcdv_direction direction, const char *kind) {
    static const char *const DIRECTIONS[] = {"", "input", "output", "inout"};
    const lcdv_hdl_item *next = item + 1;
    separate(design, item,
             lcdv_path_of("%s %s %s", DIRECTIONS[direction], kind, lcdv_item_range(item).text).text);
    if (next < module->items + module->item_count && next->type.from == item->type.from)
        separate(design, next, text_of(next->type).text);
}

/* In "output q; reg q;" neither says what the other does. */
static bool repeats(const lcdv_hdl_item *first, const lcdv_hdl_item *item) {
    if (first->is_parameter || item->is_parameter || item->in_header || first->depth || item->depth ||
        lcdv_span_is_empty(first->type) || strcmp(first->name->text, item->name->text) != 0)
        return false;
    return first->in_header || (first->direction && item->direction) ||
           (has_type(first, "wire reg logic") && has_type(item, "wire reg logic"));
}

/* The second declaration gets another name, and hands on what it adds: a value, or that this is a `reg`. */
static void drop_repeat(lcdv_hdl_text *design, const lcdv_hdl_module *module, const lcdv_hdl_item *first,
                        const lcdv_hdl_item *item) {
    const lcdv_token *end = lcdv_token_find(item->name, module->body.end, ";");
    const char *name = item->name->text;
    bool is_register = has_type(item, "reg");
    size_t number = (size_t)(item - module->items);
    if (item->direction)
        lcdv_retype(design, module, item, LCDV_UNDIRECTED, is_register ? "reg" : "wire");
    lcdv_span_replace(design, (lcdv_span){item->name, item->name + 1},
                      lcdv_path_of("lcdv_again%zu", number).text);
    if (!lcdv_span_is_empty(item->value))
        lcdv_flat_edit(&design->flat, end->at + end->length, end->at + end->length, " %s %s = %s;",
                       is_register ? "initial" : "assign", name, text_of(item->value).text);
    if (is_register && !has_type(first, "reg logic") && first->direction != LCDV_INPUT)
        lcdv_retype(design, module, first, first->direction, "reg");
}

static void drop_last_comma(lcdv_hdl_text *design, lcdv_span list) {
    if (!lcdv_span_is_empty(list) && lcdv_token_is(list.end - 1, ","))
        lcdv_span_replace(design, (lcdv_span){list.end - 1, list.end}, " ");
}

static void repair_instance(lcdv_hdl_text *design, const lcdv_hdl_module *module,
                            const lcdv_hdl_instance *instance) {
    const lcdv_token *label = instance->label.from;
    bool is_named = !lcdv_span_is_empty(instance->label);
    if (lcdv_token_is(instance->ports.from, "."))
        drop_last_comma(design, instance->ports);
    drop_last_comma(design, instance->parameters);
    if (is_named ? lcdv_hdl_item_named(module, label->text) != NULL
                 : lcdv_token_is(instance->ports.from, ".") ||
                       lcdv_hdl_find(design, LCDV_HDL_MODULE, instance->name->text))
        lcdv_flat_edit(&design->flat, label->at, label->at + (is_named ? label->length : 0),
                       " lcdv_instance%td ", instance - module->instances);
}

/* One repeat at a time, since two changes to one list would meet. */
static bool drop_a_repeat(lcdv_hdl_text *design, const lcdv_hdl_module *module) {
    LCDV_EACH_ITEM (item, module) {
        for (const lcdv_hdl_item *first = module->items; first < item; first++) {
            if (repeats(first, item)) {
                drop_repeat(design, module, first, item);
                return true;
            }
        }
    }
    return false;
}

void lcdv_repair_declarations(lcdv_hdl_text *design) {
    for (bool changed = true; changed; lcdv_hdl_text_apply(design)) {
        changed = false;
        LCDV_EACH_MODULE (module, design)
            changed |= drop_a_repeat(design, module);
    }
    LCDV_EACH_MODULE (module, design) {
        drop_last_comma(design, module->ports);
        if (lcdv_token_is(module->name + 1, "#"))
            drop_last_comma(design, lcdv_inside(module->name + 2));
        LCDV_EACH_INSTANCE (instance, module)
            repair_instance(design, module, instance);
    }
    lcdv_hdl_text_apply(design);
}
