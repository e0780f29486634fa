import { z } from 'zod';

// The content policy forbids eval. Zod tries it when the first schema is made, unless told not to.
z.config({ jitless: true });
