// Lists the jobs of one kind, newest first. The body is an array with one record on each line, without its large
// members. A Link header names the next page.
#include "base/json_writer.h"
#include "base/names.h"
#include "daemon/api.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LISTED_JOBS = 1000, ANY_STATUS = -1 };

typedef struct {
    int64_t limit, before;
    int status;       // a JobStatus, or ANY_STATUS
    const char *name; // or NULL for any
} ListQuery;

// Returns false after replying 400.
static bool read_query(HttpRequest *request, ListQuery *query) {
    *query = (ListQuery){MAX_LISTED_JOBS, MAX_CYCLES, ANY_STATUS, http_query(request, "name")};
    const char *status = http_query(request, "status");
    Error error;
    if (!http_query_is_among(request, (const char *const[]){"limit", "before", "status", "name", NULL}, &error) ||
        (status && !name_parse(JOB_STATUS_NAMES, status, "status", &query->status, &error))) {
        http_reply_error(request, 400, "%s", error.text);
        return false;
    }
    return http_query_integer(request, "limit", 1, MAX_LISTED_JOBS, &query->limit) &&
           http_query_integer(request, "before", 1, MAX_CYCLES, &query->before);
}

static bool is_wanted(const ListQuery *query, JobStatus status, const char *name) {
    return (query->status == ANY_STATUS || query->status == (int)status) &&
           (!query->name || strcmp(query->name, name ? name : "") == 0);
}

static void remove_large_members(cJSON *record) {
    cJSON_DeleteItemFromObject(record, "robots");
    cJSON_DeleteItemFromObject(record, "story");
    for (const char *const *name = (const char *[]){"counterexample", "execution", "certificate", "settings", NULL};
         *name; name++) {
        cJSON_DeleteItemFromObject(cJSON_GetObjectItem(record, "summary"), *name);
    }
}

// Writes nothing if the job is gone, or if the query leaves it out.
static void describe_if_wanted(Jobs *jobs, JobKey key, const ListQuery *query, Text *out) {
    const Job *job = jobs_find(jobs, key);
    if (job) {
        if (is_wanted(query, job->status, job->scenario.name)) {
            job_describe(job, true, out);
        }
        return;
    }
    JobStatus status;
    cJSON *record = record_load(&jobs->store, key, &status);
    if (record && is_wanted(query, status, json_get_string(record, "name"))) {
        remove_large_members(record);
        json_write(record, out);
    }
    cJSON_Delete(record);
}

static void link_next_page(HttpRequest *request, JobKind kind, const ListQuery *query, int64_t before) {
    Text link = {0};
    text_printf(&link, "</api/%s?limit=%" PRId64 "&before=%s", JOB_KINDS[kind].plural, query->limit,
                job_id(before).text);
    if (query->status != ANY_STATUS) {
        text_printf(&link, "&status=%s", JOB_STATUS_NAMES[query->status]);
    }
    text_add(&link, query->name ? "&name=" : "");
    for (const unsigned char *byte = (const unsigned char *)query->name; byte && *byte; byte++) {
        if (isalnum(*byte)) {
            text_add_char(&link, (char)*byte);
        } else {
            text_printf(&link, "%%%02X", *byte);
        }
    }
    text_add(&link, ">; rel=\"next\"");
    http_add_header(request, "Link", link.data);
    text_free(&link);
}

void api_list_jobs(void *api, HttpRequest *request) {
    Jobs *jobs = ((const Api *)api)->jobs;
    JobKind kind = ((const Api *)api)->kind;
    ListQuery query;
    if (!read_query(request, &query)) {
        return;
    }
    size_t count;
    int64_t *numbers = store_list(&jobs->store, kind, &count);
    Text body = {0};
    Text record = {0};
    json_open_array(&body);
    size_t next = 0;
    // Reading a record holds up the loop, so a page reads no more of them with a filter than it may without one.
    for (int64_t listed = 0, read = 0; next < count && listed < query.limit && read < MAX_LISTED_JOBS; next++) {
        text_clear(&record);
        if (numbers[next] < query.before) {
            describe_if_wanted(jobs, (JobKey){kind, numbers[next]}, &query, &record);
            read += query.status != ANY_STATUS || query.name;
        }
        if (record.length) {
            if (listed++ > 0) {
                json_new_line(&body, 0);
            }
            text_add(json_item(&body), record.data);
        }
    }
    json_close_array(&body);
    text_add(&body, "\n");
    if (next < count) {
        link_next_page(request, kind, &query, numbers[next - 1]);
    }
    http_reply_text(request, 200, HTTP_JSON, &body);
    text_free(&record);
    free(numbers);
}
