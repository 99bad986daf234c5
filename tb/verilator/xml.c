#include "tb/verilator/xml.h"

#include "model/error.h"
#include "tb/support/memory.h"

#include <stdlib.h>
#include <string.h>

/* Reads one character of a value, and advances *text past it. */
static char unescape(char **text) {
    static const struct {
        const char *name;
        char character;
    } ENTITIES[] = {{"&lt;", '<'}, {"&gt;", '>'}, {"&amp;", '&'}, {"&quot;", '"'}, {"&apos;", '\''}};
    if (**text != '&')
        return *(*text)++;
    if ((*text)[1] == '#') {
        long code = strtol(*text + 2, text, 10);
        *text += **text == ';';
        return (char)(code & 0xFF ? code : '?');
    }
    for (size_t i = 0; i < LCDV_COUNT(ENTITIES); i++) {
        if (strncmp(*text, ENTITIES[i].name, strlen(ENTITIES[i].name)) == 0) {
            *text += strlen(ENTITIES[i].name);
            return ENTITIES[i].character;
        }
    }
    return *(*text)++;
}

/* Packs a tag's name and attributes in place, from its '<' on. Returns the text after it. */
static char *read_tag(char *text, lcdv_node *node, bool *is_empty) {
    char *out = text;
    node->tag = out;
    for (text++; *text && !strchr(" />", *text);)
        *out++ = *text++;
    char *attributes = out + 1;
    while (*text == ' ') {
        *out++ = '\0';
        for (text++; *text && *text != '=';)
            *out++ = *text++;
        *out++ = '\0';
        for (text += strnlen(text, 2); *text && *text != '"';)
            *out++ = unescape(&text);
        text += *text != '\0';
    }
    *is_empty = *text == '/';
    text += strcspn(text, ">");
    bool more = *text;
    *out = '\0';
    node->attributes = out < attributes || !more ? "" : attributes;
    if (more)
        out[1] = '\0';
    return text + more;
}

lcdv_xml lcdv_xml_parse(char *text) {
    size_t most = 1;
    for (const char *at = text; (at = strchr(at, '<')); at++)
        most++;
    lcdv_xml xml = {text, lcdv_allocate(most, sizeof *xml.nodes), 1};
    lcdv_node *open = xml.nodes;
    lcdv_node *previous = NULL; /* the last child of `open` so far */
    *open = (lcdv_node){.tag = "", .attributes = ""};
    while ((text = strchr(text, '<'))) {
        if (text[1] == '/' && open->parent) {
            previous = open;
            open = (lcdv_node *)open->parent;
        }
        if (!text[1] || strchr("/?!", text[1])) {
            text++;
            continue;
        }
        bool is_empty = false;
        lcdv_node *node = &xml.nodes[xml.count++];
        text = read_tag(text, node, &is_empty);
        node->parent = open;
        *(previous ? &previous->next : &open->first) = node;
        previous = is_empty ? node : NULL;
        open = is_empty ? open : node;
    }
    return xml;
}

void lcdv_xml_free(lcdv_xml *xml) {
    free(xml->text);
    free(xml->nodes);
    *xml = (lcdv_xml){0};
}

const char *lcdv_node_text(const lcdv_node *node, const char *attribute) {
    for (const char *name = node ? node->attributes : ""; *name;) {
        const char *value = name + strlen(name) + 1;
        if (strcmp(name, attribute) == 0)
            return value;
        name = value + strlen(value) + 1;
    }
    return "";
}

bool lcdv_node_is(const lcdv_node *node, const char *tag) {
    return node && strcmp(node->tag, tag) == 0;
}

bool lcdv_node_has(const lcdv_node *node, const char *attribute, const char *value) {
    return strcmp(lcdv_node_text(node, attribute), value) == 0;
}

const lcdv_node *lcdv_node_child(const lcdv_node *node, int index) {
    const lcdv_node *child = node ? node->first : NULL;
    for (; child && index > 0; index--)
        child = child->next;
    return child;
}

const lcdv_node *lcdv_node_walk(const lcdv_node *root, const lcdv_node *node) {
    if (node && node->first)
        return node->first;
    while (node && node != root && !node->next)
        node = node->parent;
    return node && node != root ? node->next : NULL;
}

const lcdv_node *lcdv_node_find(const lcdv_node *root, const char *tag, const char *attribute,
                                const char *value) {
    const lcdv_node *node = root;
    while ((node = lcdv_node_walk(root, node)))
        if (lcdv_node_is(node, tag) && (!attribute || lcdv_node_has(node, attribute, value)))
            break;
    return node;
}
