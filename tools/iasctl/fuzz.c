// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer entry for everything that parses. Besides surviving, each image must come back
 * from its JSON byte for byte, and each plan must arrive at its goal.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "awb.h"
#include "edit.h"
#include "otpm.h"
#include "plan.h"
#include "show.h"

/* The name is libFuzzer's. */
int fuzz_one(const u8 *data, size_t size) __asm__("LLVMFuzzerTestOneInput");

static struct image previous;

static int apply(unsigned int offset, const u8 *data, unsigned int len, void *context)
{
	struct image *img = context;

	assert(len && offset % IAS_PAGE + len <= IAS_PAGE && offset + len <= IAS_RESERVED);
	memcpy(img->b + offset, data, len);
	return 0;
}

static void try_plan(const struct image *from, const struct image *to)
{
	struct image img = *from;

	plan_run(from, to, apply, &img);
	assert(!memcmp(img.b, to->b, IAS_RESERVED));
}

static void parse_own(char *text, struct description *desc)
{
	int ret;

	assert(text);
	ret = description_parse((u8 *)text, strlen(text), desc) || description_complete(desc);
	assert(!ret);
	free(text);
}

static void try_image(const struct image *img)
{
	static struct description desc;
	static FILE *sink;
	struct image edited = *img;

	if (!sink)
		sink = fopen("/dev/null", "w");
	show_image(sink, img);

	parse_own(describe_image(img), &desc);
	assert(!memcmp(&desc.image, img, sizeof(*img)));

	if (!edit_invalidate(&edited, img->b[IAS_RECORDS + 1]))
		try_plan(img, &edited);
	try_plan(&previous, img);
	previous = *img;
}

/* The input is the start of the image; its last byte fills the rest. */
static void as_image(const u8 *data, size_t size)
{
	struct image img;

	memset(img.b, data[size - 1], IAS_SIZE);
	memcpy(img.b, data, size < IAS_SIZE ? size : IAS_SIZE);
	image_set_id(&img);
	try_image(&img);
}

static void as_json(const u8 *data, size_t size)
{
	static struct description desc;
	struct image edited = previous;

	if (description_parse(data, size, &desc))
		return;
	if (!edit_set(&edited, &desc, size % 2))
		try_plan(&previous, &edited);
	if (!description_complete(&desc))
		try_image(&desc.image);
}

static void as_list(const u8 *data, size_t size)
{
	static struct description desc;
	u8 payload[IAS_PAYLOAD_MAX];
	int len = otpm_parse(data, size, payload);

	if (len < 0)
		return;
	parse_own(describe_record(RT_LSC_1, payload, len), &desc);
	assert(!memcmp(desc.image.b + IAS_RECORDS + IAS_HEADER_LEN, payload, len));
	otpm_fit(RT_LSC_1, payload, len);
}

/* 'F', three bytes of format, then a row that stands for all of them. */
static void as_frame(const u8 *data, size_t size)
{
	static struct awb awb;
	struct awb_result result;

	if (size < 4 + 2 * FRAME_SIDE_MIN)
		return;
	memset(&awb, 0, sizeof(awb));
	awb.format = (struct frame_format){
		.width = FRAME_SIDE_MIN,
		.height = FRAME_SIDE_MIN,
		.bits = 8 + data[1] % 9,
		.black = data[2] % UINT8_MAX,
		.first = data[3] % CHANNELS,
		.big_endian = data[3] & 0x80,
	};
	while (awb.row < awb.format.height)
		awb_add_row(&awb, data + 4);
	awb_finish(&awb, &result);
}

int fuzz_one(const u8 *data, size_t size)
{
	if (size && data[0] == 'O') {
		as_image(data, size);
	} else if (size && data[0] == 'F') {
		as_frame(data, size);
	} else {
		as_json(data, size);
		as_list(data, size);
	}
	return 0;
}
