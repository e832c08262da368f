import { Engine } from './engine';
import { serve } from './serve';

serve(new Engine());
