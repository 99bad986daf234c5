#include "tb/verilator/hierarchy.h"

#include "model/error.h"
#include "tb/support/memory.h"

#include <stdlib.h>
#include <string.h>

/* A large design is listed from the top down as far as this; pins are near the top. */
enum { MOST_SCOPES = 2000, NAME_SIZE = 1024 };

double lcdv_constant_value(const lcdv_node *node) {
    const char *text = lcdv_node_is(node, "const") ? lcdv_node_text(node, "name") : "";
    const char *mark = strchr(text, '\'');
    if (!mark)
        return strtod(text, NULL);
    uint64_t bits = strtoull(mark + 2 + (mark[1] == 's'), NULL, 16);
    return strncmp(text, "32's", 4) == 0 ? (double)(int32_t)bits : (double)bits;
}

static const lcdv_node *type_of(const lcdv_hierarchy *hierarchy, const lcdv_node *node,
                                const char *attribute) {
    const char *id = lcdv_node_text(node, attribute);
    const lcdv_node *type = lcdv_node_child(hierarchy->types, 0);
    while (type && !lcdv_node_has(type, "id", id))
        type = type->next;
    return lcdv_node_is(type, "refdtype") || lcdv_node_is(type, "enumdtype")
               ? type_of(hierarchy, type, "sub_dtype_id")
               : type;
}

static int32_t bound(const lcdv_node *array, int side) {
    return (int32_t)lcdv_constant_value(lcdv_node_child(lcdv_node_child(array, 0), side));
}

static int32_t index_of(const lcdv_node *type, const char *side) {
    return (int32_t)strtol(lcdv_node_text(type, side), NULL, 10);
}

static uint32_t width_of(const lcdv_hierarchy *hierarchy, const lcdv_node *type) {
    if (lcdv_node_is(type, "basicdtype")) {
        bool has_bits = *lcdv_node_text(type, "left") || lcdv_node_has(type, "name", "logic") ||
                        lcdv_node_has(type, "name", "bit");
        return has_bits ? (uint32_t)abs(index_of(type, "left") - index_of(type, "right")) + 1 : 0;
    }
    if (lcdv_node_is(type, "packarraydtype"))
        return ((uint32_t)abs(bound(type, 0) - bound(type, 1)) + 1) *
               width_of(hierarchy, type_of(hierarchy, type, "sub_dtype_id"));
    uint32_t width = 0;
    bool is_struct = lcdv_node_is(type, "structdtype");
    for (const lcdv_node *member = is_struct || lcdv_node_is(type, "uniondtype") ? type->first : NULL; member;
         member = member->next)
        width = (is_struct ? width : 0) + width_of(hierarchy, type_of(hierarchy, member, "sub_dtype_id"));
    return width;
}

static lcdv_direction direction_of(const lcdv_node *variable) {
    return lcdv_node_has(variable, "dir", "input")    ? LCDV_INPUT
           : lcdv_node_has(variable, "dir", "output") ? LCDV_OUTPUT
           : lcdv_node_has(variable, "dir", "inout")  ? LCDV_INOUT
                                                      : LCDV_UNDIRECTED;
}

/* The path of a node in a module, through the generate blocks that hold it. */
static void add_path(char *path, const lcdv_scope *scope, const lcdv_node *node) {
    if (node == scope->module) {
        lcdv_append(path, NAME_SIZE, "%s", scope->path);
        return;
    }
    add_path(path, scope, node->parent);
    if (*lcdv_node_text(node, "name"))
        lcdv_append(path, NAME_SIZE, ".%s", lcdv_node_text(node, "name"));
}

/* The next of a module's items, going into generate blocks and into nothing else. */
static const lcdv_node *next_item(const lcdv_node *module, const lcdv_node *item) {
    if (item->first && (item == module || lcdv_node_is(item, "begin")))
        return item->first;
    while (item != module && !item->next)
        item = item->parent;
    return item == module ? NULL : item->next;
}

static void add_scope(lcdv_hierarchy *hierarchy, lcdv_scope scope) {
    hierarchy->scopes = lcdv_grow(hierarchy->scopes, hierarchy->scope_count, sizeof scope);
    hierarchy->scopes[hierarchy->scope_count++] = scope;
}

static void add_children(lcdv_hierarchy *hierarchy, size_t parent) {
    const lcdv_scope scope = hierarchy->scopes[parent];
    for (const lcdv_node *item = scope.module; (item = next_item(scope.module, item));) {
        if (!lcdv_node_is(item, "instance") || hierarchy->scope_count == MOST_SCOPES)
            continue;
        const lcdv_node *module = scope.module->parent->first;
        while (module && !lcdv_node_has(module, "name", lcdv_node_text(item, "defName")))
            module = module->next;
        char path[NAME_SIZE] = "";
        add_path(path, &scope, item);
        if (module)
            add_scope(hierarchy, (lcdv_scope){module, item, parent, lcdv_copy(path)});
    }
}

static lcdv_layer layer_of(const lcdv_hierarchy *hierarchy, size_t scope, const lcdv_node *variable) {
    bool is_port = direction_of(variable) != LCDV_UNDIRECTED;
    if (!scope)
        return is_port ? LCDV_TOP_PORTS : LCDV_TOP_NETS;
    return is_port && !hierarchy->scopes[scope].parent ? LCDV_CHILD_PORTS : LCDV_DEEPER;
}

static void add_signal(lcdv_hierarchy *hierarchy, size_t scope, const lcdv_node *variable, bool is_top_port) {
    const lcdv_node *type = type_of(hierarchy, variable, "dtype_id");
    lcdv_net net = {.variable = variable, .scope = scope};
    if (lcdv_node_is(type, "unpackarraydtype")) {
        net = (lcdv_net){variable, scope, true, bound(type, 0), bound(type, 1)};
        type = type_of(hierarchy, type, "sub_dtype_id");
    }
    lcdv_signal signal = {
        .width = width_of(hierarchy, type),
        .ranged = lcdv_node_is(type, "basicdtype") && *lcdv_node_text(type, "left"),
        .left = index_of(type, "left"),
        .right = index_of(type, "right"),
        .direction = direction_of(variable),
    };
    if (!is_top_port && (net.is_array || !signal.width))
        return;
    char path[NAME_SIZE] = "";
    add_path(path, &hierarchy->scopes[scope], variable);
    signal.name = lcdv_copy(is_top_port ? lcdv_node_text(variable, "name") : path);
    hierarchy->signals = lcdv_grow(hierarchy->signals, hierarchy->count, sizeof signal);
    hierarchy->nets = lcdv_grow(hierarchy->nets, hierarchy->count, sizeof net);
    hierarchy->signals[hierarchy->count] = signal;
    hierarchy->nets[hierarchy->count++] = net;
}

static void add_layer(lcdv_hierarchy *hierarchy, lcdv_layer layer) {
    for (size_t scope = 0; scope < hierarchy->scope_count; scope++) {
        const lcdv_node *module = hierarchy->scopes[scope].module;
        for (const lcdv_node *item = module; (item = next_item(module, item));)
            if (lcdv_node_is(item, "var") && !*lcdv_node_text(item, "param") &&
                !*lcdv_node_text(item, "localparam") && layer_of(hierarchy, scope, item) == layer)
                add_signal(hierarchy, scope, item, layer == LCDV_TOP_PORTS);
    }
    hierarchy->layer_starts[layer + 1] = hierarchy->count;
}

lcdv_hierarchy lcdv_hierarchy_of(const lcdv_node *top) {
    lcdv_hierarchy hierarchy = {.types = lcdv_node_find(top->parent, "typetable", NULL, NULL)};
    add_scope(&hierarchy, (lcdv_scope){.module = top, .path = lcdv_copy(lcdv_node_text(top, "origName"))});
    for (size_t scope = 0; scope < hierarchy.scope_count; scope++)
        add_children(&hierarchy, scope);
    for (lcdv_layer layer = 0; layer < LCDV_LAYERS; layer++)
        add_layer(&hierarchy, layer);
    return hierarchy;
}

void lcdv_hierarchy_free(lcdv_hierarchy *hierarchy) {
    for (size_t i = 0; i < hierarchy->count; i++)
        free((char *)hierarchy->signals[i].name);
    for (size_t i = 0; i < hierarchy->scope_count; i++)
        free(hierarchy->scopes[i].path);
    free(hierarchy->signals);
    free(hierarchy->nets);
    free(hierarchy->scopes);
    *hierarchy = (lcdv_hierarchy){0};
}

/* Whether a module drives a net other than through this instance. */
static bool has_other_driver(const lcdv_node *module, const lcdv_node *instance, const char *net) {
    for (const lcdv_node *node = module; (node = lcdv_node_walk(module, node));) {
        const lcdv_node *target = NULL;
        if (lcdv_node_is(node, "contassign"))
            target = lcdv_node_child(node, 1);
        else if (lcdv_node_is(node, "port") && node->parent != instance &&
                 !lcdv_node_has(node, "direction", "in"))
            target = node->first;
        if (lcdv_node_is(target, "sel"))
            target = lcdv_node_child(target, 0);
        if (lcdv_node_is(target, "varref") && lcdv_node_has(target, "name", net))
            return true;
    }
    return false;
}

bool lcdv_hierarchy_climb(const lcdv_hierarchy *hierarchy, lcdv_tap *tap, bool *shared) {
    const lcdv_net *port = &hierarchy->nets[tap->signal];
    const lcdv_scope *scope = &hierarchy->scopes[port->scope];
    const lcdv_node *wire = lcdv_node_child(
        lcdv_node_find(scope->instance, "port", "name", lcdv_node_text(port->variable, "name")), 0);
    uint32_t bit = tap->bit;
    if (lcdv_node_is(wire, "sel") && lcdv_node_is(lcdv_node_child(wire, 1), "const")) {
        bit += (uint32_t)lcdv_constant_value(lcdv_node_child(wire, 1));
        wire = wire->first;
    }
    const lcdv_node *module = hierarchy->scopes[scope->parent].module;
    const char *name = lcdv_node_text(wire, "name");
    for (uint32_t i = 0; lcdv_node_is(wire, "varref") && i < hierarchy->count; i++) {
        const lcdv_net *net = &hierarchy->nets[i];
        if (net->scope == scope->parent && net->variable->parent == module &&
            lcdv_node_has(net->variable, "name", name) && bit < hierarchy->signals[i].width) {
            *tap = (lcdv_tap){LCDV_ON_SIGNAL, i, bit};
            *shared |= has_other_driver(module, scope->instance, name);
            return true;
        }
    }
    return false;
}
